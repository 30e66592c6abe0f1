namespace NanoBioP.SimHost.Station;

/// <summary>What the station has done with the messages it got, and what is wrong with it. A problem is told once, when it starts.</summary>
internal sealed class Health(Action<string> warn)
{
    private long stored, repeated, dropped, unstored;
    private string? historyProblem, brokerProblem;

    public long Stored => Volatile.Read(ref stored);

    /// <summary>Records that were delivered again.</summary>
    public long Repeated => Volatile.Read(ref repeated);

    /// <summary>Messages that were malformed, too large or not their sender's to send.</summary>
    public long Dropped => Volatile.Read(ref dropped);

    /// <summary>Messages that the history could not take.</summary>
    public long Unstored => Volatile.Read(ref unstored);

    public string? LastDropped { get; private set; }

    public string[] Problems => [.. new[] { historyProblem, brokerProblem }.OfType<string>()];

    public void CountRecord(bool isNew)
    {
        Interlocked.Increment(ref isNew ? ref stored : ref repeated);
        if (isNew)
            historyProblem = null;
    }

    public void CountDropped(string reason)
    {
        LastDropped = reason;
        if (Interlocked.Increment(ref dropped) == 1)
            warn($"A message was dropped ({reason}). The dashboard counts any more.");
    }

    public void CountUnstored(string problem)
    {
        Interlocked.Increment(ref unstored);
        Report(ref historyProblem, problem);
    }

    public void ReportBroker(string? problem) => Report(ref brokerProblem, problem);

    private void Report(ref string? current, string? problem)
    {
        if (Interlocked.Exchange(ref current, problem) is null && problem is not null)
            warn(problem);
    }
}
