using MathNet.Numerics.Distributions;

namespace NanoBioP.Tests.Lab;

public class OxygenTests : LabFolder
{
    /// <summary>Air between 3 and 5 mg/L, seen every five seconds by a probe with lag and noise.</summary>
    private string Respirometer(Func<double, double> ourAtMinute)
    {
        var random = new Random(1);
        double oxygen = 5, seen = 5;
        bool air = false;
        return Csv("do.csv", "time_s,DO (mg/L)", 4 * 3600, 5, seconds =>
        {
            air = seen < 3 || (air && seen < 5);
            oxygen += ((air ? 40 * (9 - oxygen) : 0) - ourAtMinute(seconds / 60)) * 5 / 3600;
            seen += (oxygen - seen) / 3;
            return Math.Round(Normal.Sample(random, seen, 0.02), 2);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public async Task The_area_above_the_plateau_is_the_rbcod(double dosedAt)
    {
        string file = Respirometer(minute => minute < dosedAt ? 12 : minute < dosedAt + 60 ? 50 : 20 - (minute - dosedAt - 60) / 60);

        var json = await Json("analyse", "our", file, "--volume-total", "2", "--volume-wastewater", "1", "--vss", "2");

        Assert.InRange(Number(json, "rbcod_mg_l") / (30 / 0.37 * 2), 0.92, 1.08);
        Assert.Equal(25, Number(json, "our_max_mg_g_vss_h"), 1.0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public async Task A_rate_that_never_steps_down_gives_no_rbcod(double declinePerHour)
    {
        var json = await Json("analyse", "our", Respirometer(minute => 40 - declinePerHour * minute / 60), "--volume-total", "2",
            "--volume-wastewater", "1");

        Assert.True(IsNull(json, "rbcod_mg_l"));
        Assert.Equal(40, Each(json, "rates", "our_mg_l_h")[0], 1.0);
    }

    [Theory]
    [InlineData(5, 1800)]
    [InlineData(24, 600)]
    [InlineData(90, 300)]
    public async Task Kla_comes_from_the_rise_after_a_fall(double kla, double seconds)
    {
        var random = new Random(2);
        string file = Csv("a.csv", "Time,Oxygen", seconds + 120, 2,
            t => Normal.Sample(random, t < 120 ? Math.Max(0.2, 8 - t / 10) : 8.8 - 8.6 * Math.Exp(-kla * (t - 120) / 3600), 0.03));

        var json = await Json("analyse", "kla", file, "--temperature-c", "25");

        Assert.Equal(kla, Number(json, "kla_per_h"), 0.02 * kla);
        Assert.Equal(8.8, Number(json, "saturation_mg_l"), 0.1);
        Assert.Equal(0.888, Number(json, "kla_20c_per_h") / Number(json, "kla_per_h"), 0.001);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.01)]
    [InlineData(0.01)]
    public async Task A_log_that_is_flat_falling_or_straight_gives_no_kla(double slope)
    {
        var result = await Run("analyse", "kla", Csv("a.csv", "time_s,do", 300, 5, t => 4 + slope * t + t % 10 / 200));

        Assert.Equal(1, result.ExitCode);
        Assert.True(IsNull(result.Json, "kla_per_h"));
    }

    [SkippableFact]
    public async Task Cornells_curve_is_read_unedited() =>
        Assert.InRange(Number(await Json("analyse", "kla", Repo.SharedOrSkip("data/cornell_reaeration_500.tsv")), "kla_per_h"), 21, 29);
}
