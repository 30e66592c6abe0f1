using NanoBioP.SimHost.Biology;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig.Plants;
using NanoBioP.SimHost.Rig.Setup;
using static NanoBioP.Tests.Plants.Rigs;

namespace NanoBioP.Tests.Plants;

public class PlantTests
{
    [Fact]
    public void Clean_water_is_aerated_and_stripped_at_its_kLa()
    {
        var plant = Build("kuba-a2", NoSludge).Run(2, "air");
        double aerated = 9.092 * (1 - Math.Exp(-30 * 2 / 60.0));
        Assert.Equal(aerated, plant.Reactor.OxygenMgL, 0.01);

        Assert.Equal(aerated / Math.E, plant.Run(60, "nitrogen").Reactor.OxygenMgL, 0.01);
        plant.AssertSound();
    }

    [Fact]
    public void A_blocked_diffuser_and_an_air_leak_change_the_kLa()
    {
        Plant blocked = Build("kuba-a2", NoSludge), leaky = Build("kuba-a2", NoSludge);
        blocked.SetDiffuser(0.1);
        leaky.SetAirLeak(klaPerH: 3);

        Assert.Equal(9.092 * (1 - 1 / Math.E), blocked.Run(20, "air").Reactor.OxygenMgL, 0.01);
        Assert.Equal(9.092 * (1 - 1 / Math.E), leaky.Run(20, "mixer").Reactor.OxygenMgL, 0.01);
    }

    [Fact]
    public void Acid_and_base_undo_each_other_and_stripping_raises_the_pH()
    {
        var plant = Build("kuba-a2", NoSludge);

        Assert.InRange(plant.Run(0.2, "acid").Reactor.Ph, 6.3, 6.5);
        Assert.Equal(7, plant.Run(0.2, "base").Reactor.Ph, 0.002);
        Assert.InRange(plant.Run(30, "air").Reactor.Ph, 8, 9);
    }

    [Fact]
    public void The_heater_gives_its_watts_and_stops_at_the_boil()
    {
        var plant = Build("kuba-a2", [.. NoSludge, "reactor.room_exchange_per_h=0"]);

        Assert.Equal(20 + 100 * 600 / (1.75 * 4184), plant.Run(10, "heater").Reactor.TemperatureC, 0.001);
        Assert.Equal(100, plant.Run(600, "heater").Reactor.TemperatureC, 0.2);
        Assert.Equal(0, plant.Run(600, "cooler").Reactor.TemperatureC, 0.2);
    }

    [Fact]
    public void A_closed_vessel_follows_the_batch_integrator()
    {
        var plant = Build("kuba-a2", "sludge.S_NO3=20", "sludge.S_PO4=60");
        var batch = new Batch(plant.Model, plant.Reactor.Start.Take(plant.Model.Components.Length).Select(mg => mg / 1.75).ToArray());
        for (int minute = 0; minute < 120; minute++)
        {
            plant.AdvanceTo(plant.NowMs + 60_000);
            batch.Run(1);
            Assert.Equal(batch["S_PO4"], plant.Reactor.PhosphateMgL, 0.02);
            Assert.Equal(batch["S_NO3"], plant.Reactor.NitrateMgL, 0.005);
        }
    }

    [Theory]
    [InlineData("kuba-a2", "nitrate")]
    [InlineData("kuba-ao", "air")]
    [InlineData("sin-sbr", "air")]
    public void A_thousand_times_less_tolerance_changes_no_reading(string scenario, string acceptor)
    {
        var design = Scenario.Load(scenario).Plant;
        Plant usual = new(design), fine = new(design with { ToleranceMgL = design.ToleranceMgL / 1000 });
        for (int minute = 0; minute < 300; minute++)
        {
            string[] outputs = minute < 10 ? ["mixer", "feed"] : minute is > 90 and < 200 && minute % 7 < 5 ? ["mixer", acceptor] : ["mixer"];
            Vessel a = usual.Run(1, outputs).Reactor, b = fine.Run(1, outputs).Reactor;

            Assert.Equal(b.PhosphateMgL, a.PhosphateMgL, 0.03);
            Assert.Equal(b.OxygenMgL, a.OxygenMgL, 0.02);
            Assert.Equal(b.Ph, a.Ph, 0.005);
        }
    }

    [Theory]
    [InlineData("delft")]
    [InlineData("asm2d")]
    [InlineData("asm2d-no2")]
    public void Every_model_shows_the_ammonia_valley_the_DO_elbow_and_the_nitrate_knee(string model)
    {
        var plant = Build("kuba-a2",
            [.. NoSludge, $"model.name={model}", "sludge.X_H=1500", "sludge.X_AUT=200", "sludge.X_NOB=100", "sludge.S_NH4=25",
            "sludge.S_PO4=10", "reactor.inorganic_carbon_mmol_l=5", "reactor.ph=7.8", "reactor.air_kla_per_h=15"]);
        var reactor = plant.Reactor;
        var aerated = Enumerable.Range(0, 150).Select(_ => (plant.Run(1, "air").Reactor.Ph, Oxygen: reactor.OxygenMgL, reactor.AmmoniumMgL)).ToList();
        plant.Run(2, "feed", "mixer");
        var anoxic = Enumerable.Range(0, 600)
            .Select(_ => (plant.Run(1, "mixer").Reactor.RedoxMv, Nox: reactor.NitrateMgL + reactor.NitriteMgL)).ToList();

        int ammoniumGone = aerated.FindIndex(minute => minute.AmmoniumMgL < 1), nitrateGone = anoxic.FindIndex(minute => minute.Nox < 0.2);
        int valley = Enumerable.Range(10, 139).MinBy(i => aerated[i].Ph),
            elbow = Enumerable.Range(10, 139).MaxBy(i => aerated[i + 1].Oxygen - aerated[i].Oxygen);
        int knee = Enumerable.Range(30, 569).MinBy(i => anoxic[i + 1].RedoxMv - anoxic[i].RedoxMv);
        Assert.InRange(valley - ammoniumGone, -10, 10);
        Assert.InRange(elbow - ammoniumGone, -10, 10);
        Assert.InRange(knee - nitrateGone, -10, 10);
    }

    [Fact]
    public void An_absurd_parameter_is_named_and_does_not_hang()
    {
        var plant = Build("sin-sbr", "model.mu_H=1e9");

        var problem = Assert.Throws<InputException>(() => plant.Run(20, "feed", "air").Run(600, "air"));

        Assert.Matches(@"S_\w+ in the reactor changes too fast .* Check mu_H", problem.Message);
    }

    [Fact]
    public void A_membrane_that_drains_its_vessel_is_named() => Assert.Contains(
        "It has been drained", Assert.Throws<InputException>(() => Build("sin-mbr").Run(600, "permeate", "feed")).Message);

    [Fact]
    public void A_settled_sludge_can_be_kept_from_changing_the_liquor()
    {
        Assert.InRange(Build("kuba-a2").Run(60).Reactor.PhosphateMgL, 3, 10);
        Assert.Equal(0.5, Build("kuba-a2", "reactor.settled_activity=0").Run(60).Reactor.PhosphateMgL, 1e-9);
    }

    [Fact]
    public void The_feed_swings_every_eight_cycles_by_its_seed()
    {
        var design = Scenario.Load("kuba-a2", ["feed.swing=0.2"]).Plant;
        double[] Strengths(int seed)
        {
            var plant = new Plant(design, seed);
            return [.. Enumerable.Range(1, 800).Select(cycle => { plant.BeginCycle(cycle); return plant.FeedCodMgL; })];
        }

        double[] cod = Strengths(1);
        Assert.All(cod.Chunk(8), batch => Assert.Single(batch.Distinct()));
        Assert.Equal(100, cod.Distinct().Count());
        Assert.InRange(cod.Min(), 320, 330);
        Assert.InRange(cod.Max(), 470, 480);
        Assert.Equal(cod, Strengths(1));
        Assert.Empty(cod.Intersect(Strengths(2)));
    }

    [Fact]
    public void A_spread_moves_the_rate_constants_and_nothing_else()
    {
        var drawn = Build("kuba-a2", "model.rate_spread=0.2").Model.Parameters;

        Assert.All(Models.Defaults("delft").All, p =>
            Assert.InRange(Math.Abs(drawn[p.Name] / p.Value - 1), p.Kind == ParameterKind.Rate ? 1e-6 : 0, p.Kind == ParameterKind.Rate ? 0.2 : 0));
    }

    [Fact]
    public void Stepping_allocates_nothing()
    {
        var plant = Build("kuba-a2").Run(10, "feed", "mixer");
        long before = GC.GetAllocatedBytesForCurrentThread();

        for (int second = 0; second < 3600; second++)
            plant.Switch("nitrate", second % 60 < 30, plant.NowMs + 1000);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
    }
}
