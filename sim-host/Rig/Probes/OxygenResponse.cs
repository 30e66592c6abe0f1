using NanoBioP.SimHost.Chemistry;

namespace NanoBioP.SimHost.Rig.Probes;

/// <summary>
/// A galvanic probe's current, with that in air at 25 °C as 1. It follows oxygen's pressure, and rises as the membrane
/// warms.
/// </summary>
internal sealed class OxygenResponse
{
    private const double GainPerC = 0.02;

    // Saturation costs an exponential, and the temperature hardly moves from one second to the next.
    private const double ResolutionC = 0.02;

    private double knownAtC = double.NegativeInfinity, perMgL;

    public static double SaturationMgL(double temperatureC) => new GasTransfer(temperatureC).OxygenSaturationMgL;

    public static double InAir(double temperatureC) => 1 + GainPerC * (temperatureC - Probe.ReferenceC);

    public double PerMgL(double temperatureC)
    {
        if (Math.Abs(temperatureC - knownAtC) > ResolutionC)
            (knownAtC, perMgL) = (temperatureC, InAir(temperatureC) / SaturationMgL(temperatureC));
        return perMgL;
    }
}
