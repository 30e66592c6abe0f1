using NanoBioP.SimHost.Lab.Sweeps;
using NanoBioP.SimHost.Rig;

namespace NanoBioP.Tests.Lab;

public class SweepTests : LabFolder
{
    [Fact]
    public async Task Random_draws_give_the_same_table_on_any_number_of_threads()
    {
        async Task<string> Table(string threads) => File.ReadAllText(Path.Combine((await Json(
            "sweep", "practical", "--vary", "feed.cod_mg_l=200:500", "--vary", "seed=1:1000", "--draws", "6", "--threads", threads))
            .GetProperty("out").GetString(), "sweep.csv"));

        string one = await Table("1");

        Assert.Equal(one, await Table("4"));
        Assert.Equal(7, one.Trim().Split('\n').Distinct().Count());
    }

    [Fact]
    public async Task A_grid_holds_every_combination_and_each_row_is_what_run_gives()
    {
        var json = await Json("sweep", "practical", "--vary", "feed.cod_mg_l=200:400:3", "--vary", "model.q_PP=0.05,0.1", "--seed", "3");

        Assert.Equal([200, 200, 300, 300, 400, 400], Each(json, "runs", "feed.cod_mg_l"));
        Assert.Equal(
            Bench.Simulate(Experiment.Load("practical", ["feed.cod_mg_l=300", "model.q_PP=0.05"]), seed: 3, cycles: 1)[0].Po4EffluentMgL,
            Each(json, "runs", "po4_effluent_mg_l")[2]);
    }

    [Fact]
    public async Task A_run_that_fails_is_a_row_with_its_reason()
    {
        var result = await Run("sweep", "practical", "--vary", "fault.1.at_min=1,500", "--set", "fault.1.kind=emergency_stop");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(["stopped after 0 cycles", null], result.Json.GetProperty("runs").EnumerateArray()
            .Select(run => run.GetProperty("problem").GetString()));
    }

    [Fact]
    public void An_interrupted_sweep_keeps_the_runs_that_finished()
    {
        using var interrupt = new CancellationTokenSource();
        var sweep = new Sweep("practical", [], [Axis.Parse("seed=1:50:50")], draws: null, seed: 1);

        Assert.Equal(["1"], Assert.Single(sweep.Run(cycles: 1, lastCycles: 1, threads: 1, interrupt.Cancel, interrupt.Token)).Values);
    }

    [Theory]
    [InlineData("Did you mean cod_mg_l?", "--vary", "feed.cod_mg=1,2")]
    [InlineData("feed.swing is 2", "--vary", "feed.swing=0,2")]
    [InlineData("needs a count", "--vary", "feed.swing=0:1")]
    [InlineData("lower number first", "--vary", "feed.swing=1:0:3")]
    [InlineData("whole number", "--vary", "seed=1.5")]
    [InlineData("more than 100000", "--vary", "seed=1:1000:1000", "--vary", "feed.swing=0:1:1000")]
    [InlineData("no such column", "--vary", "seed=1", "--show", "x")]
    public async Task Bad_input_is_refused_before_anything_is_written(string expected, params string[] flags)
    {
        await Refused(expected, ["sweep", "practical", .. flags]);
        Assert.Empty(Directory.GetFileSystemEntries(Folder.Root));
    }
}
