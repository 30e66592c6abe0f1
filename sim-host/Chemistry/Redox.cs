namespace NanoBioP.SimHost.Chemistry;

/// <summary>
/// An empirical redox signal, as no validated mechanistic one is known. It is shaped on Naidoo and Buckley 2000 (3.2.1.2):
/// a drop when oxygen goes, a plateau while nitrate lasts, and a further drop, the knee, when it is gone.
/// </summary>
/// <param name="NitrateStepMv">The height of the knee.</param>
/// <param name="KneeMgL">The nitrate at which half of that is lost.</param>
/// <param name="NitrateDecadeMv">The slope of the plateau, per tenfold nitrate.</param>
/// <param name="FallS">The time constant with which the liquor follows downward; it rises within <see cref="RiseS"/>.</param>
internal sealed record Redox(
    string Shape, double AnaerobicMv, double NitrateStepMv, double KneeMgL, double NitrateDecadeMv, double AerobicMv, double FallS)
{
    private const double RiseS = 60, HalfAerobicMgL = 0.1, OxygenDecadeMv = 60, MvPerPh = -59, AcetateMv = -40, HalfAcetateMgL = 20;

    /// <summary>Two shapes, so that a controller can be shown not to depend on one. The second has a smaller, blunter, slower knee.</summary>
    public static IReadOnlyList<Redox> Shapes { get; } =
    [
        new("knee", AnaerobicMv: -220, NitrateStepMv: 170, KneeMgL: 0.15, NitrateDecadeMv: 25, AerobicMv: 100, FallS: 120),
        new("gradual", AnaerobicMv: -150, NitrateStepMv: 80, KneeMgL: 0.5, NitrateDecadeMv: 60, AerobicMv: 70, FallS: 360),
    ];

    /// <summary>Where the signal settles, in mV against Ag/AgCl.</summary>
    public double SteadyMv(double oxygenMgL, double noxMgL, double acetateMgL, double ph)
    {
        double aerobic = oxygenMgL / (oxygenMgL + HalfAerobicMgL);
        double withoutOxygen = AnaerobicMv + NitrateStepMv * noxMgL / (noxMgL + KneeMgL) + NitrateDecadeMv * Math.Log10(1 + noxMgL);
        double withOxygen = AerobicMv + OxygenDecadeMv * Math.Log10(1 + oxygenMgL);
        return double.Lerp(withoutOxygen, withOxygen, aerobic) + AcetateMv * acetateMgL / (acetateMgL + HalfAcetateMgL) + MvPerPh * (ph - 7);
    }

    public double Follow(double presentMv, double steadyMv, double seconds) =>
        steadyMv + (presentMv - steadyMv) * Math.Exp(-seconds / (steadyMv < presentMv ? FallS : RiseS));
}
