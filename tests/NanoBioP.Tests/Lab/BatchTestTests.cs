using System.Text.Json;
using Xunit.Abstractions;

namespace NanoBioP.Tests.Lab;

/// <summary>Each batch test is run by the firmware, and its files go through the analysis that a user would give them.</summary>
public class BatchTestTests(ITestOutputHelper output) : LabFolder
{
    private static readonly string[] Volumes = ["--vss", "2", "--volume-total", "1.5", "--volume-wastewater", "0.5"];
    private static readonly string[] FromAcid = ["--acid-mol-l", "0.1", "--nitrogen-kla", "120"];

    private async Task<string> Simulate(string scenario, string file, params string[] settings)
    {
        string folder = Folder[$"{scenario}-{Directory.GetDirectories(Folder.Root).Length}"];
        var run = await Nanobiop.Run(["run", scenario, "--out", folder, "--json",
            .. settings.SelectMany(each => each.Contains('=') ? ["--set", each] : new[] { "--seed", each })]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.False(run.Json.GetProperty("alarms").EnumerateObject()
            .Any(), $"{scenario} {string.Join(" ", settings)}: {run.Json.GetProperty("alarms")}");
        return Path.Combine(folder, file);
    }

    private static string Warnings(JsonElement json) => json.GetProperty("warnings").ToString();

    [Fact]
    public async Task The_sampled_nur_test_and_the_our_test_find_the_wastewaters_rbcod()
    {
        string samples = await Simulate("naidoo-nur", "samples.csv");

        Assert.Equal(26, File.ReadAllLines(samples).Length);
        Assert.Equal(200, Number(await Json(["analyse", "nur", samples, .. Volumes]), "rbcod_mg_l"), 20.0);
        Assert.Equal(200, Number(await Json(["analyse", "our", await Simulate("our-test", "timeseries.csv"), .. Volumes]), "rbcod_mg_l"), 20.0);
        Assert.DoesNotContain("advice", File.ReadAllText(Path.Combine(Path.GetDirectoryName(samples), "events.csv")));
    }

    /// <summary>NANOBIOP_NUR_TESTS says how many wastewaters to draw.</summary>
    [Fact]
    public async Task The_acid_alone_gives_the_rbcod_of_the_sampled_test()
    {
        int tests = int.Parse(Environment.GetEnvironmentVariable("NANOBIOP_NUR_TESTS") ?? "3"), within10Percent = 0;
        var random = new Random(2002);
        for (int seed = 1; seed <= tests; seed++)
        {
            int cod = random.Next(300, 900), acetatePercent = random.Next(0, 31), heterotrophs = cod * random.Next(75, 121) / 100;
            string[] settings =
            [
                $"feed.cod_mg_l={cod}", $"feed.cod_fractions.S_A={acetatePercent / 100.0}",
                $"feed.cod_fractions.S_F={(40 - acetatePercent) / 100.0}",
                $"sludge.X_H={heterotrophs}", "probes.vary=true", $"{seed}",
            ];

            double sampled = Number(await Json(["analyse", "nur", await Simulate("naidoo-nur", "samples.csv", settings), .. Volumes]),
                "rbcod_mg_l");
            string log = await Simulate("naidoo-nur-acid", "timeseries.csv", settings), acetate = $"{cod * acetatePercent / 100.0}";
            double titrated = Number(await Json(["analyse", "nur", log, "--wastewater-acetate", acetate, .. FromAcid, .. Volumes]),
                "rbcod_mg_l");

            output.WriteLine($"RBCOD {0.4 * cod:0}, acetate {acetate}: sampled {sampled:0}, "
                + $"from the acid {titrated:0} ({titrated / sampled - 1:+0.0%;-0.0%})");
            within10Percent += titrated / sampled is > 0.9 and < 1.1 ? 1 : 0;
        }

        Assert.InRange(within10Percent, 0.9 * tests, tests);
    }

    [Theory]
    [InlineData("nitrate_knee", "nitrate runs out", "bottle.nitrate.no3_mg_l=1400")]
    [InlineData("air_ingress", "air got in", "fault.1.kind=air_leak", "fault.1.at_min=150", "fault.1.kla_per_h=2")]
    public async Task Redox_warns_the_operator_at_the_time_and_the_analyst_afterwards(string advice, string warning, params string[] settings)
    {
        string log = await Simulate("naidoo-nur-acid", "timeseries.csv", settings);

        Assert.Contains($"advice,{advice}", File.ReadAllText(Path.Combine(Path.GetDirectoryName(log), "events.csv")));
        Assert.Contains(warning, Warnings((await Run(["analyse", "nur", log, .. FromAcid, .. Volumes])).Json));
    }

    [Fact]
    public async Task Kubas_paired_test_finds_the_share_that_denitrifies() => Assert.Equal(
        0.45, Number(await Json("analyse", "dpb", await Simulate("kuba-dpb-aerobic", "samples.csv"),
        await Simulate("kuba-dpb-anoxic", "samples.csv")), "dpb_share"), 0.05);

    [Fact]
    public async Task Washed_and_aerated_sludge_releases_phosphate_a_second_time()
    {
        double[] released = Each(await Json("analyse", "p-rates", await Simulate("kuba-max-release", "samples.csv")), "series",
            "released_mg_p_l");

        Assert.Equal(2, released.Length);
        Assert.InRange(released[1], 0.2 * released[0], released[0]);
    }

    [Fact]
    public async Task Sins_tests_rank_the_acceptors_as_he_did_and_show_the_inhibition()
    {
        string[] files =
        [
            await Simulate("sin-uptake-air", "samples.csv"), await Simulate("sin-uptake-nitrite", "samples.csv"),
                await Simulate("sin-uptake-nitrate", "samples.csv"),
        ];

        double[] rates = Each(await Json(["analyse", "p-rates", .. files]), "series", "uptake_mg_p_l_h");
        var inhibition = await Json("analyse", "nitrite", files[0], await Simulate("sin-uptake-inhibited", "samples.csv"));

        Assert.Equal(rates.OrderDescending(), rates);
        Assert.InRange(Each(inhibition, "series", "inhibition")[1], 0.4, 0.7);
    }
}
