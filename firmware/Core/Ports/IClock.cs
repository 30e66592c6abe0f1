namespace NanoBioP.Core.Ports;

internal interface IClock
{
    /// <summary>Milliseconds since boot. Never jumps or wraps; every decision is timed by it.</summary>
    long NowMs { get; }

    /// <summary>Unix time, or 0 while unknown. It labels records and decides nothing.</summary>
    long UtcSeconds { get; }
}
