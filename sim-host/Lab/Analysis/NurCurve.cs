using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NanoBioP.SimHost.Lab.Fitting;

namespace NanoBioP.SimHost.Lab.Analysis;

/// <summary>Finds the straight phases of a nitrate utilisation curve (Naidoo and Buckley 2000, 3.2.2).</summary>
internal static class NurCurve
{
    public const int MinSamples = 6;

    /// <summary>Below this, nitrate limits the rate and the curve says nothing more about the substrate.</summary>
    private const double ExhaustedMgL = 0.5;

    /// <summary>No nitrate assay is better than this. Without a floor, the rounded corner of a smooth curve would count as a phase.</summary>
    private const double AssayNoiseMgL = 0.08;

    private const double Significance = 0.005;
    private const double LeastSlowing = 0.1, OutlierDeviations = 6;
    private const int MaxPhases = 4, MaxSamples = 80;

    /// <summary>Null, with a warning, when the samples cannot be fitted.</summary>
    public static BrokenLine? Fit(Series nox, List<string> warnings)
    {
        var samples = BeforeExhaustion(nox.AveragedTo(MaxSamples), warnings);
        if (samples.Minutes.Distinct().Count() < MinSamples)
        {
            warnings.Add($"Only {samples.Count} samples hold nitrate, and a rate needs {MinSamples} at different times. Sample every 10 minutes for 4 to 6 hours.");
            return null;
        }

        var line = Phases(WithoutOutlier(samples, warnings), out bool speedsUp);
        if (line.SlopePerMinute(0) >= 0 || (line.Phases == 1 && line.SlopePerHour(0).CouldBeZero))
        {
            warnings.Add("Nitrate does not fall from the first sample on, so there is no rate to give. Check the columns, or skip a lag with --from.");
            return null;
        }

        if (speedsUp)
            warnings.Add("The rate rises during the test, as after a lag, air getting in or a second dose. Look at the plot, and limit the fit with --from or --to.");
        return line;
    }

    private static Series BeforeExhaustion(Series nox, List<string> warnings)
    {
        // The first sample is often taken before the nitrate goes in.
        int first = Math.Max(0, Array.FindIndex(nox.Values, value => value > ExhaustedMgL));
        int end = Array.FindLastIndex(nox.Values, value => value > ExhaustedMgL) + 1;
        if (first > 0)
            warnings.Add($"There is no nitrate before minute {nox.Minutes[first]:0.#}. The lines are drawn back to the first sample; if the substrate went in later, give --from.");
        if (end > 0 && end < nox.Count)
            warnings.Add($"Nitrate had run out by minute {nox.Minutes[end]:0}; later samples are left out. Dose more next time.");
        return nox[first..end];
    }

    /// <summary>Adds phases while each is slower than the last and explains more than chance would (an F test).</summary>
    private static BrokenLine Phases(Series samples, out bool speedsUp)
    {
        speedsUp = false;
        var line = BrokenLine.Straight(samples);
        while (line.Phases < MaxPhases && line.WithAnotherBend() is { } bent)
        {
            double f = (line.SumOfSquares - bent.SumOfSquares) / 2 / Math.Max(bent.Variance, AssayNoiseMgL * AssayNoiseMgL);
            if (f <= 0 || 1 - FisherSnedecor.CDF(2, bent.DegreesOfFreedom, f) > Significance)
                break;

            double leastChange = Enumerable.Range(1, bent.Bends.Length)
                .Min(phase => (bent.SlopePerMinute(phase) - bent.SlopePerMinute(phase - 1)) / Math.Abs(bent.SlopePerMinute(phase - 1)));
            speedsUp = leastChange < -LeastSlowing;
            if (leastChange < LeastSlowing)
                break;
            line = bent;
        }

        return line;
    }

    /// <summary>One slip of the pipette would otherwise hide a bend, or make one.</summary>
    private static Series WithoutOutlier(Series samples, List<string> warnings)
    {
        // A bend takes a sample below the chord between its neighbours too, but does not push them off theirs the other way.
        double OffChord(int i) => i <= 0 || i >= samples.Count - 1 ? 0
            : samples.Values[i] - (StraightLine.Through(new([samples.Minutes[i - 1], samples.Minutes[i + 1]], [samples.Values[i - 1], samples.Values[i + 1]]))
                ?.At(samples.Minutes[i]) ?? samples.Values[i]);

        int[] inner = [.. Enumerable.Range(1, samples.Count - 2)];
        int worst = inner.MaxBy(i => Math.Abs(OffChord(i)));
        double off = OffChord(worst), usual = Math.Max(2 * AssayNoiseMgL, 1.5 * inner.Select(i => Math.Abs(OffChord(i))).Median());
        if (samples.Count <= 2 * MinSamples || Math.Abs(off) < OutlierDeviations * usual || OffChord(worst + 1) / off > -0.25)
            return samples;

        warnings.Add($"The sample at minute {samples.Minutes[worst]:0.#} lies {Math.Abs(off):0.0} mg N/L off its neighbours, and is left out.");
        return Series.Of(samples.Minutes, samples.Values.Select((value, i) => i == worst ? double.NaN : value));
    }
}
