using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace NanoBioP.Tests.Lab;

public class LogTests : LabFolder
{
    private readonly Random random = new(4);

    private static string[] Names(JsonElement json, string list, string key) =>
        [.. json.GetProperty(list).EnumerateArray().Select(item => item.GetProperty(key).GetString())];

    private double Noisy(double value, double noise) => Math.Round(Normal.Sample(random, value, noise), 3);

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(5)]
    public async Task The_valley_the_elbow_and_the_knee_are_found_at_any_interval(double everyMinutes)
    {
        // Air until minute 120; ammonium gone at 70, nitrate at 200.
        string file = Csv("a.csv", "Time (min),pH,ORP,DO", 260, everyMinutes,
            t => Noisy(t < 70 ? 7.5 - 0.007 * t : 7.01 + 0.004 * (t - 70), 0.003),
            t => Noisy(t < 120 ? 100 : -20 - 0.2 * (t - 120) - 150 / (1 + Math.Exp((200 - t) / 3)), 1),
            t => Noisy(t < 120 ? 1.5 + 4 / (1 + Math.Exp((70 - t) / 3)) : Math.Max(0.05, 5.5 - 3 * (t - 120)), 0.02));

        var json = await Json("analyse", "log", file);

        var found = Names(json, "bends", "name").Zip(Each(json, "bends", "time_min")).ToDictionary();
        Assert.Equal(["ammonia_valley", "do_elbow", "nitrate_knee"], found.Keys.Order());
        Assert.All(found, bend => Assert.Equal(bend.Key == "nitrate_knee" ? 200 : 70, bend.Value, 10.0));
        Assert.Empty(Names(json, "faults", "kind"));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    public async Task Each_kind_of_probe_fault_is_named_and_timed(double everyMinutes)
    {
        string file = Csv("a.csv", "Time (min),pH", 300, everyMinutes, t => Math.Round(t, 1) switch
        {
            30 => 9.5,
            >= 60 and < 70 => -3,
            >= 100 and < 160 => 7.001,
            >= 200 and < 230 => "",
            _ => Noisy(7, 0.01),
        });

        var json = await Json("analyse", "log", file);

        var faults = Names(json, "faults", "kind").Zip(Each(json, "faults", "from_min").Select(minute => 10 * Math.Round(minute / 10)));
        Assert.Equal([("jumping", 30), ("out_of_range", 60), ("stuck", 100), ("stale", 200)], faults.Where(fault => fault != ("jumping", 70)));
        Assert.Empty(Names(json, "bends", "name"));
    }

    [Fact]
    public Task A_file_without_probes_is_refused() =>
        Refused("--ph, --redox or --oxygen", "analyse", "log", Folder.Write("a.csv", "min,x\n0,1\n1,2\n"));
}
