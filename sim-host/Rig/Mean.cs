namespace NanoBioP.SimHost.Rig;

/// <summary>A running mean that skips NaN, and is NaN until it has a value.</summary>
internal sealed class Mean
{
    private double sum;

    public int Count { get; private set; }

    public double Value => sum / Count;

    public void Add(double value)
    {
        if (!double.IsNaN(value))
            (sum, Count) = (sum + value, Count + 1);
    }
}
