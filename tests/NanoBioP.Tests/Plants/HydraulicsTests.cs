using static NanoBioP.Tests.Plants.Rigs;

namespace NanoBioP.Tests.Plants;

public class HydraulicsTests
{
    [Fact]
    public void A_pump_delivers_by_the_millisecond()
    {
        var plant = Build("kuba-a2");
        plant.Switch("acid", true, 1234);
        plant.Switch("acid", false, 1234 + 601);
        plant.AdvanceTo(600_000);

        Assert.Equal(10 * 601 / 60_000.0, plant.DeliveredMl("acid"), 1e-12);
        Assert.Equal(1.75 + plant.DeliveredMl("acid") / 1000, plant.Reactor.VolumeL, 1e-12);
    }

    [Fact]
    public void A_decant_takes_clear_liquid_down_to_its_tube_and_then_air()
    {
        var plant = Build("kuba-a2").Run(10, "feed", "mixer").Run(15).Run(30, "decant");

        Assert.Equal(1.75, plant.Reactor.VolumeL, 1e-8);
        Assert.Equal(1800, plant.DeliveredMl("decant"), 1e-5);
        Assert.Equal(0, plant.Effluent.TssGL);
        plant.AssertSound();
    }

    [Theory]
    [InlineData(0, 50)]
    [InlineData(60, 400)]
    public void A_decant_loses_sludge_that_has_not_settled_below_its_tube(double settlingMin, int svi)
    {
        var plant = Build("kuba-a2", $"reactor.svi_ml_g={svi}").Run(10, "feed", "mixer");
        double mixedGL = plant.Reactor.TssGL;

        plant.Run(settlingMin).Run(2, "decant");

        Assert.InRange(plant.Effluent.TssGL, 0.95 * mixedGL, 2 * mixedGL);
        plant.AssertSound();
    }

    [Fact]
    public void Wasting_takes_mixed_liquor_or_else_the_thick_blanket()
    {
        var mixed = Build("kuba-a2").Run(1, "waste", "mixer");
        var settled = Build("kuba-a2").Run(30).Run(0.1, "waste");

        Assert.Equal(mixed.Reactor.TssGL, mixed.Waste.TssGL, 0.01);
        Assert.Equal(1000 / 50, settled.Waste.TssGL, 0.3);
    }

    [Fact]
    public void A_full_vessel_spills_and_says_so()
    {
        var plant = Build("kuba-a2").Run(60, "feed", "mixer");

        Assert.Equal(4.5, plant.Reactor.VolumeL, 1e-7);
        Assert.Equal(1.75 + 10.8 - 4.5, plant.Spill.VolumeL, 1e-7);
        Assert.Contains("reactor overflowed", Assert.Single(plant.Warnings));
        plant.AssertSound();
    }

    [Theory]
    [InlineData("mixer")]
    [InlineData("heater")]
    public void A_vessel_can_be_pumped_empty_and_filled_again(string alsoOn)
    {
        var plant = Build("kuba-a2").Run(60, "waste", alsoOn);
        Assert.Equal(0.001, plant.Reactor.VolumeL, 1e-7);

        plant.Run(5, "feed", "mixer");

        Assert.Equal(400, plant.Reactor.AcetateMgL, 2.0);
        Assert.Contains("reactor was pumped empty", Assert.Single(plant.Warnings));
        plant.AssertSound();
    }

    [Fact]
    public void An_overflow_passes_on_what_comes_in_and_a_membrane_keeps_the_solids()
    {
        var plant = Build("sin-mbr").Run(30, "feed", "recycle", "membrane", "permeate", "mixer");

        Assert.Equal(8, plant.Vessels[1].VolumeL, 1e-7);
        Assert.Equal(17 + 30 * (0.076 - 0.09), plant.Reactor.VolumeL, 1e-7);
        Assert.Equal(0, plant.Effluent.TssGL);
        Assert.Empty(plant.Warnings);
        plant.AssertSound();
    }

    [Fact]
    public void An_empty_bottle_delivers_nothing_from_that_moment()
    {
        var plant = Build("kuba-a2");
        plant.Switch("nitrate", true, 0);
        plant.AdvanceTo(90_000);
        plant.SetPumpDelivery("nitrate", 0);
        plant.AdvanceTo(600_000);

        Assert.Equal(1.5, plant.DeliveredMl("nitrate"), 1e-9);
    }

    [Theory]
    [InlineData("kuba-a2")]
    [InlineData("kuba-two-sludge")]
    [InlineData("sin-mbr")]
    public void Whatever_the_relays_do_mass_is_conserved_and_nothing_goes_negative(string scenario)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            var plant = Build(scenario);
            for (int i = 0; i < 40; i++)
                plant.Run(15 * Math.Pow(random.NextDouble(), 3), [.. plant.Outputs.Where(_ => random.Next(3) == 0)]);
            plant.AssertSound();
        }
    }
}
