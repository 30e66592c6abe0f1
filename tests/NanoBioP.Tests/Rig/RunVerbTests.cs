using System.Xml.Linq;
using NanoBioP.SimHost.Cli;
using NanoBioP.SimHost.Reports.Runs;
using static NanoBioP.Tests.Rig.Benches;

namespace NanoBioP.Tests.Rig;

public sealed class RunVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task It_writes_the_promised_files_and_columns()
    {
        var result = await Nanobiop.Run("run", "kuba-a2", "--cycles", "2", "--out", folder["a"], "--json");
        var series = ReadCsv(folder["a/timeseries.csv"]);
        var cycles = ReadCsv(folder["a/cycles.csv"]);
        var events = ReadCsv(folder["a/events.csv"]);

        Assert.Equal((0, 2), (result.ExitCode, result.Json.GetProperty("cycles").GetInt32()));
        Assert.All(
            "time_s cycle ph orp_mv do_mg_l temperature_c po4_mg_l no3_mg_l po4_estimate_mg_l no3_estimate_mg_l air nitrogen mixer acid base".Split(' '),
            column => Assert.All(series, row => Assert.True(double.TryParse(row[column], out _), $"{column} at {row["time_s"]}")));
        Assert.Equal(Enumerable.Range(1, 1439).Select(row => $"{30 * row}"), series.Select(row => row["time_s"]));
        Assert.Equal(["fill", "anaerobic", "anoxic", "waste", "settle", "decant", "idle"], series.Select(row => row["phase"]).Distinct());
        Assert.Equal(["1", "2"], cycles.Select(row => row["cycle"]));
        Assert.Equal(double.Parse(cycles[1]["vss_g_l"], null), result.Json.GetProperty("last_cycle").GetProperty("vss_g_l").GetDouble());
        Assert.Equal(14, events.Count(row => row["kind"] == "phase"));
        Assert.Contains(events, row => row["kind"] == "dose" && row["name"] == "nitrate" && row["value"] == "105");

        string report = File.ReadAllText(folder["a/report.html"]);
        Assert.All(["Phosphate", "Acetate", "Stores in the cells", "estimate", "Redox", "Relays", "From cycle to cycle"], part =>
            Assert.Contains(part, report));
        Assert.DoesNotContain("NaN", report);
    }

    [Fact]
    public async Task The_same_seed_gives_the_same_files_and_another_does_not()
    {
        string recipe = folder.Write("short.toml", ShortRecipe);
        foreach (var (name, seed) in new[] { ("a", "5"), ("b", "5"), ("c", "6") })
            await Nanobiop.Run(
                "run", "kuba-a2", "--set", $"recipe={recipe}", "--set", "feed.swing=0.2", "--seed", seed, "--trace", "--out", folder[name]);

        string[] files = [.. Directory.GetFiles(folder["a"]).Select(Path.GetFileName).Order()];
        Assert.Equal(["cycle.svg", "cycles.csv", "events.csv", "report.html", "run.trace", "timeseries.csv"], files);
        Assert.All(files, file => Assert.Equal(File.ReadAllBytes(folder[$"a/{file}"]), File.ReadAllBytes(folder[$"b/{file}"])));
        Assert.NotEqual(File.ReadAllText(folder["a/timeseries.csv"]), File.ReadAllText(folder["c/timeseries.csv"]));
    }

    [Theory]
    [InlineData("kuba-a3", "Did you mean kuba-a")]
    [InlineData("kuba-a2 --cycles 0", "--cycles is 0")]
    [InlineData("kuba-a2 --cycles many", "many")]
    [InlineData("kuba-a2 --speed 0", "--speed is 0")]
    [InlineData("kuba-a2 --speed NaN", "--speed is NaN")]
    [InlineData("kuba-a2 --mean-from 99", "from 1 to 8")]
    [InlineData("kuba-a2 --set feed.cod_mgl=440", "Did you mean cod_mg_l?")]
    [InlineData("kuba-a2 --set probes.ph.nois=1", "Did you mean noise?")]
    [InlineData("kuba-a2 --set fault.1.kind=probe_stuck", "probe is missing")]
    [InlineData("kuba-a2 --set fault.1.kind=power_cut", "for_min is missing")]
    [InlineData("kuba-a2 --set fault.1.kind=empty_bottle --set fault.1.pump=beer", "Use one of feed")]
    [InlineData("kuba-a2 --set command.1.send={\"do\":\"hlod\"}", "hold")]
    [InlineData("kuba-a2 --set expect.1.alarm=ph_stuk", "ph_stuck")]
    [InlineData("kuba-a2 --set expect.1.column=vss_g_l", "Add below, above or both")]
    [InlineData("kuba-a2 --mqtt http://user:secret@127.0.0.1", "mqtt://HOST")]
    [InlineData("kuba-a2 --device x", "Add --mqtt")]
    [InlineData("kuba-ao --board lilygo-t-relay-8", "needs the output 'air'")]
    public async Task Bad_input_gets_its_cure_and_leaves_no_folder(string arguments, string cure)
    {
        var result = await Nanobiop.Run(["run", .. arguments.Split(' '), "--out", folder["a"]]);

        Assert.Equal((2, ""), (result.ExitCode, result.Out));
        Assert.Contains(cure, result.Error);
        Assert.DoesNotContain("secret", result.Error);
        Assert.False(Directory.Exists(folder["a"]));
    }

    [Fact]
    public async Task A_mistake_in_a_recipe_is_named_by_file_and_line()
    {
        string recipe = folder.Write("short.toml", ShortRecipe.Replace("pulse_ml", "puls_ml"));
        var result = await Nanobiop.Run("run", "kuba-a2", "--set", $"recipe={recipe}", "--out", folder["a"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"{recipe}:23:", result.Error);
        Assert.Contains("pulse_ml", result.Error);
    }

    [Fact]
    public async Task Earlier_results_are_left_alone()
    {
        string earlier = folder.Write("cycles.csv", "mine");

        Assert.Equal(2, (await Nanobiop.Run("run", "kuba-a2", "--out", folder.Root)).ExitCode);
        Assert.Equal(2, (await Nanobiop.Run("run", "kuba-a2", "--out", folder["a"], "--junit", earlier)).ExitCode);
        Assert.Equal("mine", File.ReadAllText(earlier));
    }

    [Fact]
    public async Task An_expectation_that_is_not_met_fails_the_run_and_shows_in_the_xml()
    {
        folder.Write("short.toml", ShortRecipe);
        string scenario = folder.Write("checks.toml", """
            version = 1
            based_on = "kuba-a2"
            recipe = "short.toml"
            cycles = 2
            fault = [{ kind = "chip_silent", probe = "orp", at_min = 1 }]
            expect = [
              { column = "nitrate_dosed_ml", above = 0.49, below = 0.51 },
              { column = "nitrate_dosed_ml", above = 0.49, of = "mean" },
              { alarm = "orp_stale", at_min = 1, within_min = 0.5 },
              { no_alarm = "ph_stale" },
              { column = "nitrate_dosed_ml", below = 0.4 },
              { column = "vss_g_l", above = 0, from_cycle = 3 },
              { alarm = "orp_stale", at_min = 1, within_min = 0.01 },
              { alarm = "orp_stale", at_min = 3 },
              { no_alarm = "any" },
            ]
            """);
        var result = await Nanobiop.Run("run", scenario, "--out", folder["a"], "--junit", folder["a.xml"], "--json");

        bool[] met = [true, true, true, true, false, false, false, false, false];
        Assert.Equal(1, result.ExitCode);
        Assert.Equal(met, result.Json.GetProperty("expectations").EnumerateArray().Select(verdict => verdict.GetProperty("met").GetBoolean()));
        Assert.Equal(met, XDocument.Load(folder["a.xml"]).Descendants("testcase").Select(test => test.Element("failure") is null));
    }

    [Fact]
    public async Task A_label_stays_text_in_a_spreadsheet_and_in_the_report()
    {
        await Nanobiop.Run(
            "run", "kuba-a2", "--set", $"recipe={folder.Write("short.toml", ShortRecipe)}", "--cycles", "1", "--out", folder["a"],
            "--set", "command.1.at_min=1", "--set", "command.1.send={\"do\":\"sample\",\"label\":\"=1+1,<b>\"}");

        Assert.Contains("\"'=1+1,<b>\"", File.ReadAllText(folder["a/events.csv"]));
        Assert.Contains("=1+1,&lt;b&gt;", File.ReadAllText(folder["a/report.html"]));
    }

    [Fact]
    public async Task An_interrupted_run_leaves_whole_files()
    {
        using var cancel = new CancellationTokenSource();
        var running = Task.Run(
            () => App.RunAsync(["run", "kuba-a2", "--cycles", "100000", "--out", folder["a"]], TextWriter.Null, TextWriter.Null, cancel.Token));
        await Eventually.True(
            () => Directory.Exists(folder["a"]) && Directory.GetFiles(folder["a"]).Any(file => new FileInfo(file).Length > 0));
        await cancel.CancelAsync();

        Assert.Equal(130, await running);
        Assert.Empty(Directory.GetFiles(folder["a"], "*.partial"));
        Assert.Single(File.ReadLines(folder["a/timeseries.csv"]).Select(line => line.Count(letter => letter == ',')).Distinct());
        Assert.True(File.Exists(folder["a/report.html"]));
    }

    [Theory]
    [InlineData(7.0004, 3, "7")]
    [InlineData(-0.0004, 3, "0")]
    [InlineData(-0.05, 3, "-0.05")]
    [InlineData(99.9996, 3, "100")]
    [InlineData(1200, 0, "1200")]
    [InlineData(double.NaN, 2, "")]
    public void Numbers_are_rounded_and_short(double value, int places, string cell)
    {
        var stream = new MemoryStream();
        var rows = new NumberRows(stream);
        rows.Add(value, places);
        rows.EndRow();

        Assert.Equal($"{cell}\n", System.Text.Encoding.ASCII.GetString(stream.ToArray()));
    }
}
