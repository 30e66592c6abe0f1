using MathNet.Numerics.LinearAlgebra.Double;

namespace NanoBioP.SimHost.Lab.Fitting;

/// <summary>Straight phases that meet at bends, fitted by least squares.</summary>
internal sealed class BrokenLine
{
    private const int Starts = 8, Halvings = 7;

    private readonly double[] coefficients;

    private BrokenLine(Series points, double[] bends)
    {
        (Points, Bends) = (points, bends);

        // A line, plus a hinge max(0, t - bend) for each bend.
        int size = bends.Length + 2;
        var normal = new DenseMatrix(size);
        var moments = new DenseVector(size);
        Span<double> terms = stackalloc double[size];
        for (int i = 0; i < points.Count; i++)
        {
            for (int row = 0; row < size; row++)
                terms[row] = Term(row, points.Minutes[i]);
            for (int row = 0; row < size; row++)
            {
                moments.Values[row] += terms[row] * points.Values[i];
                for (int column = 0; column < size; column++)
                    normal.Values[column * size + row] += terms[row] * terms[column];
            }
        }

        coefficients = normal.Solve(moments).ToArray();
        for (int i = 0; i < points.Count; i++)
            SumOfSquares += Math.Pow(points.Values[i] - At(points.Minutes[i]), 2);
    }

    public Series Points { get; }

    public double[] Bends { get; }

    public int Phases => Bends.Length + 1;

    public double SumOfSquares { get; }

    public int DegreesOfFreedom => Points.Count - 2 * Phases;

    public double Variance => SumOfSquares / DegreesOfFreedom;

    public static BrokenLine Straight(Series points) => new(points, []);

    public double At(double minute)
    {
        double value = 0;
        for (int term = 0; term < coefficients.Length; term++)
            value += coefficients[term] * Term(term, minute);
        return value;
    }

    public double StartOf(int phase) => phase == 0 ? Points.Minutes[0] : Bends[phase - 1];

    public double EndOf(int phase) => phase == Bends.Length ? Points.Minutes[^1] : Bends[phase];

    public double SlopePerMinute(int phase) => coefficients[1..(phase + 2)].Sum();

    /// <summary>Where a phase's line, drawn on beyond its ends, stands at some time.</summary>
    public double Extended(int phase, double minute) => At(StartOf(phase)) + SlopePerMinute(phase) * (minute - StartOf(phase));

    // With the bends free to move, each phase is as uncertain as a line through its own samples.
    public Estimate SlopePerHour(int phase) =>
        Estimate.FromError(SlopePerMinute(phase), Math.Sqrt(Variance * LineOf(phase).SlopeLeverage), DegreesOfFreedom) * 60;

    public Estimate Gap(int upperPhase, int lowerPhase, double minute) => Estimate.FromError(
        Extended(upperPhase, minute) - Extended(lowerPhase, minute),
        Math.Sqrt(Variance * (LineOf(upperPhase).Leverage(minute) + LineOf(lowerPhase).Leverage(minute))),
        DegreesOfFreedom);

    /// <summary>The best fit with one more phase, or null when there are too few samples for one.</summary>
    public BrokenLine? WithAnotherBend()
    {
        // Samples are often closer together early on, so the starts follow the samples and not the clock.
        return Enumerable.Range(0, Starts)
            .Select(start => 1 + start * (Points.Count - 4) / (Starts - 1))
            .Distinct()
            .Select(sample => Try([.. Bends.Append((Points.Minutes[sample] + Points.Minutes[sample + 1]) / 2).Order()])?.Refined())
            .MinBy(line => line?.SumOfSquares ?? double.PositiveInfinity);
    }

    private double Term(int index, double minute) => index switch
    {
        0 => 1,
        1 => minute - Points.Minutes[0],
        _ => Math.Max(0, minute - Bends[index - 2]),
    };

    /// <summary>Without the sample nearest each bend, if it can be spared, since that one may belong to either phase.</summary>
    private StraightLine LineOf(int phase)
    {
        var own = Points.Where((minute, _) => minute >= StartOf(phase) && minute <= EndOf(phase));
        double[] doubtful = [.. Bends.Select(bend => Points.Minutes.MinBy(minute => Math.Abs(minute - bend)))];
        return StraightLine.Through(own.Where((minute, _) => !doubtful.Contains(minute))) ?? new StraightLine(own);
    }

    /// <summary>A fast first phase may show in only two samples; the others need three.</summary>
    private BrokenLine? Try(double[] bends)
    {
        int[] samples = new int[bends.Length + 1];
        for (int i = 0, phase = 0; i < Points.Count; i++)
        {
            while (phase < bends.Length && Points.Minutes[i] > bends[phase])
                phase++;
            samples[phase] += i == 0 || Points.Minutes[i] > Points.Minutes[i - 1] ? 1 : 0;
        }

        return samples[0] >= 2 && samples.AsSpan(1).IndexOfAnyInRange(0, 2) < 0 && Points.Count > 2 * samples.Length ? new BrokenLine(Points, bends) : null;
    }

    /// <summary>A pattern search, since the sum of squares has a kink wherever a bend passes a sample.</summary>
    private BrokenLine Refined()
    {
        var best = this;
        double step = (Points.Minutes[^1] - Points.Minutes[0]) / Starts / 2;
        for (int halvings = 0; halvings <= Halvings;)
        {
            var before = best;
            for (int move = 0; move < 2 * Bends.Length; move++)
            {
                double[] bends = [.. best.Bends];
                bends[move / 2] += move % 2 == 0 ? step : -step;
                best = Try(bends) is { } moved && moved.SumOfSquares < best.SumOfSquares ? moved : best;
            }

            if (best == before)
                (step, halvings) = (step / 2, halvings + 1);
        }

        return best;
    }
}
