namespace NanoBioP.SimHost.Lab.Fitting;

/// <summary>The least-squares line through two or more samples.</summary>
internal sealed class StraightLine
{
    private readonly double meanMinute, meanValue, spread;

    public StraightLine(Series points)
    {
        Points = points;
        (meanMinute, meanValue) = (points.Minutes.Average(), points.Values.Average());
        spread = points.Minutes.Sum(minute => (minute - meanMinute) * (minute - meanMinute));
        SlopePerMinute = points.Minutes.Zip(points.Values, (minute, value) => (minute - meanMinute) * (value - meanValue)).Sum() / spread;
        SumOfSquares = points.Minutes.Zip(points.Values, (minute, value) => Math.Pow(value - At(minute), 2)).Sum();
    }

    public Series Points { get; }

    public double SlopePerMinute { get; }

    public double SumOfSquares { get; }

    public Estimate SlopePerHour =>
        Estimate.FromError(SlopePerMinute, Math.Sqrt(SumOfSquares / (Points.Count - 2) * SlopeLeverage), Points.Count - 2) * 60;

    /// <summary>The variance of the slope, for samples of variance 1.</summary>
    public double SlopeLeverage => 1 / spread;

    /// <summary>Null unless there are samples at two different times.</summary>
    public static StraightLine? Through(Series points) => points.Count >= 2 && points.Minutes[^1] > points.Minutes[0] ? new(points) : null;

    public double At(double minute) => meanValue + SlopePerMinute * (minute - meanMinute);

    /// <summary>The variance of <see cref="At"/>, for samples of variance 1.</summary>
    public double Leverage(double minute) => 1.0 / Points.Count + (minute - meanMinute) * (minute - meanMinute) / spread;
}
