using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Safety;

/// <summary>A rule that some outputs must pass at every step to come on or stay on.</summary>
internal abstract class Interlock(int covers, string reason)
{
    public readonly int Covers = covers;
    public readonly string Reason = reason;

    public abstract bool Permits(int output, long nowMs);
}

/// <summary>Keeps two sets of outputs from ever being on together, such as air and nitrogen.</summary>
internal sealed class Exclusion(Switchboard board, int first, int second) : Interlock(first | second, "an output that it must not run with is on")
{
    // A valve takes a moment to close, so its rival waits out the changeover.
    private const int ChangeoverMs = 900;

    public override bool Permits(int output, long nowMs)
    {
        int bit = 1 << output;
        return (board.On & bit) != 0 || board.OffForMs(((first & bit) != 0 ? second : first) & ~bit, nowMs, ChangeoverMs) == ChangeoverMs;
    }
}

/// <summary>Supernatant is drawn only after the vessel has been still for the settling time. Nothing is known of the time before boot.</summary>
internal sealed class Settling(Switchboard board, int supernatants, int settleMs, long bootMs) : Interlock(supernatants, "the sludge has not settled")
{
    public long WaitMs(long nowMs) => settleMs - board.OffForMs(Output.Stirrers, nowMs, nowMs - bootMs);

    public override bool Permits(int output, long nowMs) => WaitMs(nowMs) <= 0;
}

/// <summary>A pump stays within its budgets, and within what a checkpoint has stored.</summary>
internal sealed class Budget(Ledger ledger) : Interlock(ledger.InUse, "its budget is used up")
{
    public override bool Permits(int output, long nowMs) => ledger.Pumps[output]!.AllowedMs > 0;
}

internal sealed class VolumeLimit(Ledger ledger, Switchboard board) : Interlock(ledger.Inflows | ledger.Outflows, "the volume is at its limit")
{
    public override bool Permits(int output, long nowMs) => ledger.MsUntilVolumeLimit(ledger.Pumps[output]!, board.On) > 0;
}
