using static NanoBioP.SimHost.Biology.ParameterKind;

namespace NanoBioP.SimHost.Biology;

internal sealed class Asm2dNitriteParameters : Asm2dParameters
{
    private const string Kaelin = "Kaelin et al. 2009";
    private const string SinTable2 = "Sin et al. 2008, Table 2";
    private const string AsAsm2d = "assumed equal to ASM2d's nitrifiers";

    // Nitrite oxidisers
    [Parameter(Yield, "g COD/g N", Kaelin)] public double Y_NOB = 0.06;
    [Parameter(Rate, "1/d", AsAsm2d + "; temperature: " + Kaelin, Theta = 1.0811)] public double mu_NOB = 1;
    [Parameter(Rate, "1/d", AsAsm2d, At10C = 0.05)] public double b_NOB = 0.15;
    [Parameter(Positive, "mg O2/L", AsAsm2d)] public double K_O2_NOB = 0.5;
    [Parameter(Positive, "mg N/L", Kaelin)] public double K_NO2_NOB = 0.28;

    // Denitrification of nitrite
    [Parameter(Factor, "-", SinTable2 + ": eta_NO3_H times 2.2/1.4")] public double eta_NO2_H = 1.26;
    [Parameter(Positive, "mg N/L", Kaelin)] public double K_NO2_H = 0.5;
    [Parameter(Factor, "-", SinTable2)] public double eta_NO2_PAO = 0.8;
    [Parameter(Positive, "mg N/L", "assumed equal to K_NO3_PAO")] public double K_NO2_PAO = 0.5;

    // Inhibition of aerobic uptake
    [Parameter(Positive, "mg N/L", "fitted to the SBR in Sin et al. 2008, Table 1")] public double K_INO2 = 8;

    public Asm2dNitriteParameters()
    {
        Y_A = 0.18;
        eta_NO3_PAO = 0.52;
    }

    public override IEnumerable<Parameter> All => base.All.Select(p => p.Name switch
    {
        nameof(Y_A) => p with { Source = Kaelin },
        nameof(eta_NO3_PAO) => p with { Source = SinTable2 },
        _ => p,
    });
}
