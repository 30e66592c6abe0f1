using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>What was done to the reactor over one step of the reduced model, in <see cref="Fixed"/>.</summary>
internal sealed class Conditions
{
    /// <summary>What the pumps brought in, by <see cref="Slot"/>, but for the feed's COD.</summary>
    public readonly int[] Added = new int[Slot.Oxygen];

    /// <summary>The feed's COD at its stated strength, and the feed's share of the new volume.</summary>
    public int FeedAcetate, FeedSubstrate, FeedShare;

    /// <summary>What inflow and decanting multiply a concentration by.</summary>
    public int SolutesKept = Fixed.One, SolidsKept = Fixed.One;

    /// <summary>The step's length, weighted by temperature: the hours it would take at 20 °C.</summary>
    public int ActiveHours;

    public int AirHours, NitrogenHours;

    /// <summary>How far oxygen sufficed for PAO, and for nitrifiers, from 0 to 1.</summary>
    public int Aerobic, Nitrifying;

    /// <summary>The oxygen deficit summed over the time the air was on, in mmol h/L.</summary>
    public int DeficitHours;

    /// <summary>Set for the pH reading plus <see cref="PhOffset"/>.</summary>
    public readonly Speciation Speciation = new();

    public int PhOffset;
}
