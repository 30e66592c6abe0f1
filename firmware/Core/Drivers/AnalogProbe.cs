using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Drivers;

/// <summary>An analog pH, redox or DO board on an ADS1115, read by its nominal figures. Calibration corrects the result.</summary>
internal sealed class AnalogProbe(Ads1115 converter, ProbeWiring wiring, int kind) : IProbeDriver
{
    private const int Reference = 25_000;
    private const int ZeroCelsius = 273_150;

    // A galvanic probe's membrane passes about 2% more oxygen for each degree.
    private const int MembraneDoubling = 50_000;

    public int Read(long nowMs, int temperature)
    {
        int microvolts = converter.Read(wiring.Channel, nowMs);
        if (microvolts == Poll.Nothing)
            return Poll.Nothing;
        if (temperature == Poll.Nothing)
            temperature = Water.RoomTemperature;

        long signal = microvolts - wiring.ZeroUv;
        long span = wiring.SpanUv;
        return (int)(kind switch
        {
            // Nernst: the electrode's slope is proportional to the absolute temperature.
            ProbeKind.Ph => 7000 + signal * 1000 * (ZeroCelsius + Reference) / (span * (ZeroCelsius + temperature)),
            ProbeKind.Orp => signal * 100_000 / span,
            _ => signal * Water.OxygenSaturation(temperature) * MembraneDoubling / (span * (MembraneDoubling + temperature - Reference)),
        });
    }
}
