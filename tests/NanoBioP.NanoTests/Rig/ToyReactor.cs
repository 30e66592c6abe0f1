using NanoBioP.Core.Recipes;

namespace NanoBioP.NanoTests.Rig;

/// <summary>
/// A caricature of a reactor in integers, so that both runtimes get the very same readings. It makes the loops dose and aerate
/// and gives the detectors bends to find; the science is in the sim-host.
/// </summary>
internal sealed class ToyReactor
{
    private const int AirSaturation = 9000;
    private const int AeratedPh = 7_500_000;

    /// <summary>The true values by <see cref="ProbeKind"/>, in thousandths.</summary>
    public readonly int[] Values = [7000, -100_000, 0, 20_000];

    // pH is in millionths, and each store in milliseconds of the reaction that uses it up.
    private long _ph = 7_000_000;
    private long _acetateMs;
    private long _nitrateMs;
    private long _storedMs;

    public void Advance(int on, int ms)
    {
        if (Output.IsIn(Output.Feed, on))
            _acetateMs += 6 * ms;
        if (Output.IsIn(Output.Nitrate, on))
            _nitrateMs += 5 * ms / 4;
        if (Output.IsIn(Output.Acid, on))
            _ph -= 16 * ms;
        if (Output.IsIn(Output.Base, on))
            _ph += 16 * ms;
        if (Output.IsIn(Output.Air, on))
            _ph += (AeratedPh - _ph) * ms / Units.Hour;

        int uptake = (on & Output.Stirrers) == 0 ? 0 : React(ms);
        int oxygen = Values[ProbeKind.Do];
        int transfer = Output.IsIn(Output.Air, on) ? (AirSaturation - oxygen) / 120 : Output.IsIn(Output.Nitrogen, on) ? -oxygen / 120 : 0;
        oxygen += (transfer - uptake) * ms / 1000;
        Values[ProbeKind.Do] = oxygen < 0 ? 0 : oxygen;
        Values[ProbeKind.Ph] = (int)(_ph / 1000);

        int redox = oxygen > 100 ? 150_000 : _nitrateMs > 0 ? 10_000 : -250_000;
        Values[ProbeKind.Orp] += (redox - Values[ProbeKind.Orp]) * ms / 300_000;
    }

    // Returns the oxygen uptake in µg/L a second.
    private int React(int ms)
    {
        bool aerobic = Values[ProbeKind.Do] > 0;
        if (_acetateMs > 0)
        {
            _acetateMs -= ms;
            _storedMs += 3 * ms;
            _ph -= ms / 10;
        }
        else if (_storedMs > 0 && (aerobic || _nitrateMs > 0))
        {
            _storedMs -= aerobic ? 2 * ms : ms;
            _nitrateMs -= aerobic ? 0 : ms;
            _ph += ms / 5;
        }
        return _storedMs > 0 ? 18 : 4;
    }
}
