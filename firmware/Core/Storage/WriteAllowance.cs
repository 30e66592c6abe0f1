namespace NanoBioP.Core.Storage;

/// <summary>Rations flash writes: one is earned each period, and at most a burst can be saved up.</summary>
internal sealed class WriteAllowance(int periodMs, int burst)
{
    public int CreditMs;

    public int Writes => CreditMs / periodMs;

    public void Fill() => CreditMs = periodMs * burst;

    public void Earn(long elapsedMs)
    {
        long credit = CreditMs + elapsedMs;
        CreditMs = credit < periodMs * burst ? (int)credit : periodMs * burst;
    }

    /// <summary>Spends these writes if that leaves the reserve untouched.</summary>
    public bool Spend(int writes, int reserve)
    {
        if (Writes < writes + reserve)
            return false;
        CreditMs -= writes * periodMs;
        return true;
    }
}
