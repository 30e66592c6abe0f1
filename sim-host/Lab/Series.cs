using MathNet.Numerics.Statistics;

namespace NanoBioP.SimHost.Lab;

/// <summary>Measurements in order of time.</summary>
internal sealed record Series(double[] Minutes, double[] Values)
{
    public int Count => Minutes.Length;

    public Series this[Range range] => new(Minutes[range], Values[range]);

    /// <summary>The pairs in which both are known, sorted.</summary>
    public static Series Of(IEnumerable<double> minutes, IEnumerable<double> values)
    {
        // A year's log has millions of rows, and is nearly always whole and in order already.
        double[] x = minutes as double[] ?? [.. minutes], y = values as double[] ?? [.. values];
        bool inOrder = x.Zip(x.Skip(1)).All(pair => pair.First <= pair.Second);
        if (inOrder && Array.TrueForAll(x, double.IsFinite) && Array.TrueForAll(y, double.IsFinite))
            return new Series(x, y);

        var known = Enumerable.Range(0, x.Length).Where(i => double.IsFinite(x[i]) && double.IsFinite(y[i]));
        int[] rows = [.. inOrder ? known : known.OrderBy(i => x[i])];
        return new Series(Array.ConvertAll(rows, i => x[i]), Array.ConvertAll(rows, i => y[i]));
    }

    public Series Where(Func<double, double, bool> keep) =>
        Of(Minutes, Minutes.Zip(Values, (minute, value) => keep(minute, value) ? value : double.NaN));

    /// <summary>Interpolated, and level beyond the ends.</summary>
    public double At(double minute)
    {
        int found = Array.BinarySearch(Minutes, minute), after = ~found;
        return found >= 0 ? Values[found]
            : after == 0 ? Values[0]
            : after == Count ? Values[^1]
            : double.Lerp(Values[after - 1], Values[after], (minute - Minutes[after - 1]) / (Minutes[after] - Minutes[after - 1]));
    }

    /// <summary>Means of neighbours, so that a logger's thousands of points weigh like a set of samples.</summary>
    public Series AveragedTo(int count)
    {
        int size = Math.Max(1, (Count + count - 1) / count);
        return new Series([.. Minutes.Chunk(size).Select(chunk => chunk.Average())], [.. Values.Chunk(size).Select(chunk => chunk.Average())]);
    }

    /// <summary>The standard deviation of the noise, from second differences, whose median a trend or a bend hardly moves.</summary>
    public double Noise()
    {
        const double MedianToDeviation = 1.4826;
        return Count < 3 ? 0 : MedianToDeviation / Math.Sqrt(6)
            * Enumerable.Range(1, Count - 2).Select(i => Math.Abs(Values[i - 1] - 2 * Values[i] + Values[i + 1])).Median();
    }
}
