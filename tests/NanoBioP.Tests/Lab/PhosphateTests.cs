namespace NanoBioP.Tests.Lab;

public class PhosphateTests : LabFolder
{
    /// <summary>Releases 30 mg P/L in 40 minutes, and takes it up from minute 80.</summary>
    private static Func<double, object> Test(double uptakePerHour) => t =>
        Math.Max(0, 5 + 0.75 * Math.Min(t, 40) - uptakePerHour / 60 * Math.Max(0, t - 80));

    [Fact]
    public async Task Rates_come_per_litre_and_per_gram_with_the_p_per_c()
    {
        string file = Csv("a.csv", "min,PO4-P,Acetate (mg COD/L)", 180, 10, Test(12), t => Math.Max(0, 62 - 1.55 * t));

        var series = (await Json("analyse", "p-rates", file, "--vss", "2")).GetProperty("series")[0];

        Assert.Equal(45, Number(series, "release_mg_p_l_h"), 1e-6);
        Assert.Equal(6, Number(series, "uptake_mg_p_g_vss_h"), 1e-6);
        Assert.Equal(0.5, Number(series, "p_per_c_mol_mol"), 0.001);
    }

    [Fact]
    public async Task Series_may_stand_one_under_another()
    {
        string file = Folder.Write("a.csv", "Reactor,Time (h),P\nA,0,30\nB,0,30\nA,0.5,25\nB,0.5,28\nA,1,20\nB,1,26\n");

        Assert.Equal([10, 4], Each(await Json("analyse", "p-rates", file), "series", "uptake_mg_p_l_h").Select(rate => Math.Round(rate, 6)));
    }

    [Fact]
    public async Task Uptake_is_taken_only_while_phosphate_lasts() =>
        Assert.Equal(60,
            Each(await Json("analyse", "p-rates", Csv("a.csv", "min,po4", 180, 10, Test(60))), "series", "uptake_mg_p_l_h")[0], 1e-6);

    [Fact]
    public async Task Scatter_alone_gives_no_rate()
    {
        var result = await Run("analyse", "p-rates", Csv("a.csv", "min,po4", 120, 10, t => 20 + t % 20 / 30));

        Assert.Equal(1, result.ExitCode);
        Assert.True(IsNull(result.Json.GetProperty("series")[0], "uptake_mg_p_l_h"));
    }

    [SkippableFact]
    public async Task Prices_cycles_give_their_first_hour_uptake()
    {
        var json = await Json("analyse", "p-rates", Repo.SharedOrSkip("data/price_po4_in_cycle.tsv"));

        Assert.Equal([48.4, 65.2, 64.5, 59.5], Each(json, "series", "uptake_mg_p_l_h").Select(rate => Math.Round(rate, 1)));
    }

    [SkippableFact]
    public async Task Prices_other_files_are_read_unedited()
    {
        Assert.Equal(37.3, Each(await Json("analyse", "p-rates", Repo.SharedOrSkip("data/price_po4_glycogen_phb.tsv")), "series",
            "uptake_mg_p_l_h")[0], 0.05);
        Assert.Equal(41, Number(await Json("analyse", "columns", Repo.SharedOrSkip("data/price_cycle_performance.tsv")), "rows"));
    }

    [Fact]
    public async Task The_denitrifying_share_comes_from_columns_files_or_phases()
    {
        string[][] layouts =
        [
            [Csv("both.csv", "min,Anoxic,Aerobic", 180, 10, Test(6), Test(15))],
            [Csv("anoxic.csv", "min,po4", 180, 10, Test(6)), Csv("aerobic.csv", "min,po4", 180, 10, Test(15))],
            [Csv("named.csv", "min,A,B", 180, 10, Test(6), Test(15)), "--aerobic", "b", "--anoxic", "a"],
            [Folder.Write("long.csv", "phase,min,po4\nanaerobic,0,5\n,60,35\naerobic,0,35\n,30,27.5\n,60,20\nanoxic,0,35\n,30,32\n,60,29\n")],
        ];

        foreach (string[] layout in layouts)
            Assert.Equal(0.4, Number(await Json(["analyse", "dpb", .. layout]), "dpb_share"), 1e-6);
        await Refused("--aerobic", "analyse", "dpb", Folder["named.csv"]);
    }

    [Theory]
    [InlineData("min,control,NO2 4 mg/L,NO2 8 mg/L,NO2 24 mg/L")]
    [InlineData("min,0,4,8,24")]
    [InlineData("min,A,B,C,D", "--doses", "0,4,8,24")]
    public async Task Nitrite_gives_its_inhibition_and_its_constant(string headings, params string[] flags)
    {
        var json = await Json(
            ["analyse", "nitrite", Csv("a.csv", headings, 180, 10, Test(12), Test(8), Test(6), Test(3)), "--switch", "80", .. flags]);

        Assert.Equal([0, 0.333, 0.5, 0.75], Each(json, "series", "inhibition").Select(degree => Math.Round(degree, 3)));
        Assert.Equal(8, Number(json, "k_i_no2_mg_l"), 0.01);
    }

    [Fact]
    public async Task Sins_rates_do_not_fit_his_switch_function_and_the_user_is_told()
    {
        var json = await Json("analyse", "nitrite", Folder.Write("a.csv", "NO2-N (mg/L),PUR\n0,100\n5,71\n10,35\n"));

        Assert.InRange(Number(json, "k_i_no2_mg_l"), 5.4, 12.2);
        Assert.Contains("misses", json.GetProperty("warnings")[0].GetString());
    }

    [Fact]
    public async Task Without_a_control_there_is_no_inhibition()
    {
        var result = await Run("analyse", "nitrite", Csv("a.csv", "min,5,10", 180, 10, Test(8), Test(6)));

        Assert.Equal(1, result.ExitCode);
        Assert.True(IsNull(result.Json, "k_i_no2_mg_l"));
    }
}
