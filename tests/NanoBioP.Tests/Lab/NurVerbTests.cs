namespace NanoBioP.Tests.Lab;

public class NurVerbTests : LabFolder
{
    // 4.5 mg N/L above the second phase, in a threefold dilution.
    private const double Rbcod = 4.5 * 2.86 / 0.37 * 3;

    private static readonly string[] Flags = ["--vss", "2", "--volume-total", "1.5", "--volume-wastewater", "0,5"];

    private static double Nox(double minute) => 35 - 0.1 * minute - 0.1 * Math.Min(minute, 45);

    private string Plain(string name = "a.csv") => Csv(name, "time_min,NO3-N (mg/L)", 240, 10, t => Nox(t));

    [Fact]
    public async Task Nitrite_counts_for_three_fifths_and_may_be_measured_less_often()
    {
        string file = Csv("a.csv", "Time (min),Nitrate,Nitrite", 240, 10, t => Nox(t) - 0.6 * t / 60, t => t % 20 == 0 ? t / 60 : "");

        var json = await Json(["analyse", "nur", file, .. Flags]);

        Assert.Equal(Rbcod, Number(json, "rbcod_mg_l"), 0.5);
        Assert.True(IsNull(json, "rhcod_mg_l"));
        Assert.Equal([6, 3], json.GetProperty("rates_mg_n_g_vss_h").EnumerateArray().Select(rate => Math.Round(rate.GetDouble(), 1)));
        Assert.Contains("<svg", File.ReadAllText(json.GetProperty("plot").GetString()));
    }

    [Theory]
    [InlineData("NO3 (mmol/L)", 1 / 14.007)]
    [InlineData("Nitrate (mg NO3/L)", 62.005 / 14.007)]
    [InlineData("Nitrate (mg/L as NO3)", 62.005 / 14.007)]
    [InlineData("NO3-N (µg/L)", 1000)]
    [InlineData("NOx-N", 1)]
    public async Task Other_units_are_converted(string heading, double factor) => Assert.Equal(
        Rbcod, Number(await Json(["analyse", "nur", Csv("a.csv", $"t_min,{heading}", 240, 10, t => Nox(t) * factor), .. Flags]),
        "rbcod_mg_l"), 0.5);

    [Fact]
    public async Task Phosphate_release_draws_a_warning_and_allows_the_correction()
    {
        string file = Csv("a.csv", "t_min,no3,po4", 240, 10, t => Nox(t), t => 3 + Math.Min(t, 40) / 5);

        var json = await Json(["analyse", "nur", file, "--wastewater-acetate", "40", .. Flags]);

        Assert.Equal(Rbcod + 40, Number(json, "rbcod_corrected_mg_l"), 0.5);
        Assert.Contains("bio-P", json.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public async Task A_test_on_acetate_gives_recovery_and_yield()
    {
        var json = await Json("analyse", "nur", Plain(), "--acetate-added", "50");

        Assert.Equal(69.6, Number(json, "acetate_recovery_percent"), 0.3);
        Assert.Equal(0.743, Number(json, "yield"), 0.002);
    }

    [Fact]
    public async Task Replicates_give_a_mean_that_design_takes()
    {
        var result = await Run(["analyse", "nur", Plain(), Plain("b.csv"), .. Flags]);

        Assert.Equal(2, result.Json.GetProperty("results").GetArrayLength());
        Assert.Equal(Rbcod, Number(await Json("design", "--nur", Folder.Write("nur.json", result.Out)), "rbcod_mg_l"), 0.5);
    }

    [Fact]
    public async Task A_doubtful_column_is_settled_by_its_flag()
    {
        string file = Csv("a.csv", "t_min,NO3 left,NO3 right", 240, 10, t => 5, t => Nox(t));

        await Refused("--nitrate", ["analyse", "nur", file, .. Flags]);
        Assert.Equal(Rbcod, Number(await Json(["analyse", "nur", file, "--nitrate", "no3 right", .. Flags]), "rbcod_mg_l"), 0.5);
        Assert.Equal(1, (await Run(["analyse", "nur", file, "--nitrate", "2", .. Flags])).ExitCode);
    }

    [Theory]
    [InlineData("--vss is '0'", "--vss", "0")]
    [InlineData("--vss is 'NaN'", "--vss", "NaN")]
    [InlineData("unknown option '--vs'", "--vs", "2")]
    [InlineData("together", "--volume-total", "2")]
    [InlineData("more than", "--volume-total", "2", "--volume-wastewater", "500")]
    [InlineData("no column 'x'", "--time", "x")]
    public Task Bad_options_are_refused(string expected, params string[] flags) => Refused(expected, ["analyse", "nur", Plain(), .. flags]);

    [Fact]
    public Task Two_tests_in_one_file_are_refused() =>
        Refused("a.csv:5: time starts again", "analyse", "nur", Folder.Write("a.csv", "t_min,no3\n0,20\n10,19\n20,18\n0,20\n10,19\n"));

    [Fact]
    public async Task An_earlier_plot_is_not_overwritten()
    {
        string earlier = Folder.Write("plot.html", "mine");

        Assert.Equal(2, (await Nanobiop.Run("analyse", "nur", Plain(), "--out", earlier)).ExitCode);
        Assert.Equal("mine", File.ReadAllText(earlier));
    }
}
