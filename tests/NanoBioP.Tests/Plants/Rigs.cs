using NanoBioP.SimHost.Rig.Plants;
using NanoBioP.SimHost.Rig.Setup;

namespace NanoBioP.Tests.Plants;

/// <summary>Plants worked by hand, with no firmware.</summary>
internal static class Rigs
{
    public static readonly string[] NoSludge = ["sludge.X_PAO=0", "sludge.X_PP=0", "sludge.X_PHA=0", "sludge.X_GLY=0"];

    public static Plant Build(string scenario, params string[] overrides)
    {
        var loaded = Scenario.Load(scenario, overrides);
        loaded.Root.RejectUnknownKeys();
        return new Plant(loaded.Plant);
    }

    /// <summary>Has these outputs on for so long.</summary>
    public static Plant Run(this Plant plant, double minutes, params string[] outputs)
    {
        foreach (string output in outputs)
            plant.Switch(output, true, plant.NowMs);
        plant.AdvanceTo(plant.NowMs + (long)Math.Round(minutes * 60_000));
        foreach (string output in outputs)
            plant.Switch(output, false, plant.NowMs);
        return plant;
    }

    public static void AssertSound(this Plant plant)
    {
        Assert.All(plant.Balances(), balance => Assert.InRange(balance.RelativeError, 0, 1e-9));
        Assert.InRange(plant.LowestConcentration, 0, double.MaxValue);
        Assert.All(plant.Vessels, vessel => Assert.InRange(vessel.Ph, 0, 14));
    }
}
