namespace NanoBioP.Core.Control;

/// <summary>Outputs that the operator has forced on or off, each for a limited time. The guard still has the last word.</summary>
internal sealed class Overrides(int outputs)
{
    public int Forced;

    private readonly long[] _untilMs = new long[outputs];
    private int _on;

    public void Force(int output, bool on, long untilMs)
    {
        Forced |= 1 << output;
        _on = on ? _on | (1 << output) : _on & ~(1 << output);
        _untilMs[output] = untilMs;
    }

    public void Release(int output) => Forced &= ~(1 << output);

    public void ReleaseAll() => Forced = 0;

    public int Apply(int wanted, long nowMs)
    {
        for (int output = 0; Forced >> output != 0; output++)
        {
            if (nowMs >= _untilMs[output])
                Release(output);
        }
        return (wanted & ~Forced) | (_on & Forced);
    }
}
