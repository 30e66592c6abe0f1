namespace NanoBioP.Core.Sensing;

/// <summary>The raw points of a probe's or pump's calibration, in thousandths, and when they were taken.</summary>
internal sealed class Calibration(string target, long utcSeconds, int[] raw, int[] reference)
{
    public readonly string Target = target;
    public readonly long UtcSeconds = utcSeconds;
    public readonly int[] Raw = raw;
    public readonly int[] Reference = reference;

    /// <summary>Straight lines from the first point to the second and, above the first, to a third. One point gives an offset or a gain.</summary>
    public int Correct(int value, bool throughZero)
    {
        long fromFirst = value - Raw[0];
        if (Raw.Length == 1)
            return Reference[0] + (int)(throughZero ? fromFirst * Reference[0] / Raw[0] : fromFirst);

        int other = Raw.Length > 2 && fromFirst > 0 ? 2 : 1;
        return Reference[0] + (int)(fromFirst * (Reference[other] - Reference[0]) / (Raw[other] - Raw[0]));
    }
}
