using MathNet.Numerics.Distributions;
using NanoBioP.SimHost.Lab;
using NanoBioP.SimHost.Lab.Analysis;
using Xunit.Abstractions;

namespace NanoBioP.Tests.Lab;

public class NurCurveTests(ITestOutputHelper output)
{
    private const double Dilution = 3;

    /// <summary>Straight phases from 60 mg N/L, each a rate in mg N/L/h and the minute at which it ends.</summary>
    internal static Series Curve(double minutes, params (double Rate, double End)[] phases)
    {
        double[] times = [.. Enumerable.Range(0, (int)(minutes / 10) + 1).Select(sample => sample * 10.0)];
        return new Series(times, [.. times.Select(time => 60 - phases.Select((phase, i) =>
            phase.Rate / 60 * Math.Max(0, Math.Min(time, phase.End) - (i == 0 ? 0 : phases[i - 1].End))).Sum())]);
    }

    private static Findings Analyse(Series nox) => new NurTest(VssGL: 2, Dilution).Analyse(nox);

    [Theory]
    [InlineData(240)]
    [InlineData(360)]
    public void Two_hundred_noisy_curves_give_their_phases_and_their_rbcod(int minutes)
    {
        int rightPhases = 0, within10Percent = 0, covered = 0;
        for (int seed = 1; seed <= 200; seed++)
        {
            var random = new Random(seed * 7919 + minutes);
            double Draw(double low, double high) => double.Lerp(low, high, random.NextDouble());

            double vss = Draw(1.5, 3), k1 = Draw(4, 6), k2 = Draw(2, 3), k3 = Draw(1, 1.5), firstEnd = Draw(35, 80),
                secondEnd = firstEnd + Draw(0.25, 0.5) * minutes;
            int phases = 2 + seed % 2;
            var clean = Curve(minutes, (k1 * vss, firstEnd), (k2 * vss, phases == 3 ? secondEnd : minutes), (k3 * vss, minutes));
            double truth = 2.86 / (1 - 0.63) * (k1 - k2) * vss * firstEnd / 60 * Dilution;

            var findings = Analyse(clean with { Values = [.. clean.Values.Select(value => Normal.Sample(random, value, 0.15))] });

            var rbcod = findings["rbcod_mg_l"];
            rightPhases += findings.Details["phases"].Equals(phases) ? 1 : 0;
            within10Percent += rbcod?.Value / truth is > 0.9 and < 1.1 ? 1 : 0;
            covered += rbcod?.Low < truth && truth < rbcod?.High ? 1 : 0;
        }

        output.WriteLine(
            $"{minutes} min, of 200: phases right {rightPhases}, RBCOD within 10% {within10Percent}, inside its interval {covered}");
        Assert.InRange(rightPhases, 180, 200);
        Assert.InRange(within10Percent, 180, 200);
        Assert.InRange(covered, 180, 198);
    }

    [Fact]
    public void Three_exact_phases_give_the_intercepts_of_Naidoos_figure()
    {
        var findings = Analyse(Curve(300, (12, 45), (6, 155), (3, 300)));

        Assert.Equal(4.5, findings["delta_nox_1_mg_l"].Value.Value, 0.02);
        Assert.Equal(7.75, findings["delta_nox_2_mg_l"].Value.Value, 0.02);
        Assert.Equal(4.5 * 2.86 / 0.37 * Dilution, findings["rbcod_mg_l"].Value.Value, 0.5);
        Assert.Equal([6, 3, 1.5], ((double[])findings.Details["rates_mg_n_g_vss_h"]).Select(rate => Math.Round(rate, 2)));
    }

    [Fact]
    public void A_brief_first_of_four_phases_counts_as_rbcod()
    {
        var findings = Analyse(Curve(360, (24, 25), (12, 85), (6, 205), (3, 360)));

        Assert.Equal(4, findings.Details["phases"]);
        Assert.Equal(12 * 25 / 60.0 + 6 * 85 / 60.0, findings["delta_nox_1_mg_l"].Value.Value, 0.05);
    }

    [Fact]
    public void A_substrate_that_tails_off_is_one_phase_and_not_two()
    {
        // Monod kinetics on what would reduce 8 mg N/L, over a steady background.
        double left = 8;
        double[] minutes = [.. Enumerable.Range(0, 2401).Select(step => step / 10.0)];
        var curve = Series.Of(minutes, minutes.Select(minute => 30 - minute / 30 + (left -= 0.02 * left / (1 + left))));

        var findings = Analyse(curve.Where((minute, _) => minute % 10 == 0));

        Assert.Equal(2, findings.Details["phases"]);
        Assert.Equal(8, findings["delta_nox_1_mg_l"].Value.Value, 0.2);
    }

    [Fact]
    public void One_straight_line_gives_a_rate_and_no_rbcod()
    {
        var findings = Analyse(Curve(240, (3, 240)));

        Assert.Equal(1.5, Assert.Single((double[])findings.Details["rates_mg_n_g_vss_h"]), 1e-9);
        Assert.Null(findings["rbcod_mg_l"]);
        Assert.False(findings.Failed);
    }

    [Fact]
    public void Running_out_of_nitrate_is_not_a_phase()
    {
        var curve = Curve(360, (30, 45), (12, 360));

        var findings = Analyse(curve with { Values = [.. curve.Values.Select(value => Math.Max(0, value))] });

        Assert.Equal(2, findings.Details["phases"]);
        Assert.Contains(findings.Warnings, warning => warning.Contains("run out"));
    }

    [Fact]
    public void One_bad_sample_is_left_out()
    {
        var curve = Curve(240, (12, 45), (6, 240));
        curve.Values[9] -= 5;

        var findings = Analyse(curve);

        Assert.Equal(4.5, findings["delta_nox_1_mg_l"].Value.Value, 0.02);
        Assert.Contains("minute 90", Assert.Single(findings.Warnings));
    }

    [Fact]
    public void A_lag_is_reported_and_not_taken_for_substrate()
    {
        var findings = Analyse(Curve(240, (1, 60), (8, 240)));

        Assert.Null(findings["rbcod_mg_l"]);
        Assert.Contains(findings.Warnings, warning => warning.Contains("rate rises"));
    }

    [Theory]
    [InlineData(30, 12)]
    [InlineData(240, 0)]
    [InlineData(240, -2)]
    public void Too_few_samples_or_no_fall_give_no_number(int minutes, double rate)
    {
        var findings = Analyse(Curve(minutes, (rate, minutes)));

        Assert.True(findings.Failed);
        Assert.All(findings.Results, result => Assert.Null(result.Estimate));
    }
}
