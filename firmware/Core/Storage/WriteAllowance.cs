namespace NanoBioP.Core.Storage;

/// <summary>Rations flash writes: one is earned each period, and at most a burst can be saved up.</summary>
internal sealed class WriteAllowance(int periodMs, int burst)
{
    /// <summary>Add the time that passes to this. What is beyond a burst does not count.</summary>
    public long EarnedMs;

    public int CreditMs => EarnedMs < periodMs * burst ? (int)EarnedMs : periodMs * burst;

    public int Writes => CreditMs / periodMs;

    public void Fill() => EarnedMs = periodMs * burst;

    /// <summary>Spends these writes if that leaves the reserve untouched.</summary>
    public bool Spend(int writes, int reserve)
    {
        if (Writes < writes + reserve)
            return false;
        EarnedMs = CreditMs - writes * periodMs;
        return true;
    }
}
