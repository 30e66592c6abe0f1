namespace NanoBioP.SimHost.Chemistry;

/// <summary>Totals in mmol/L, whatever their degree of dissociation. Strong ions are in meq/L: cations less anions.</summary>
internal readonly record struct Solutes(double StrongIons, double Ammonium, double Acetate, double Carbonate, double Phosphate);

/// <summary>pH from the charge balance of an ideal solution (as in Serralta et al. 2004). Concentrations, H+ too, are in mmol/L.</summary>
internal sealed class AcidBase(double temperatureC)
{
    private const double MmolPerMol = 1000, GasConstant = 8.314, Kelvin = 273.15;

    // pK at 25 °C and the enthalpy of dissociation in J/mol
    private readonly double water = MmolPerMol * Constant(14, 55_900, temperatureC);
    private readonly double ammonium = Constant(9.25, 51_965, temperatureC);
    private readonly double acetic = Constant(4.76, 0, temperatureC);
    private readonly double carbonic1 = Constant(6.35, 7_646, temperatureC);
    private readonly double carbonic2 = Constant(10.33, 14_900, temperatureC);
    private readonly double phosphoric1 = Constant(2.16, 0, temperatureC);
    private readonly double phosphoric2 = Constant(7.21, 4_200, temperatureC);
    private readonly double phosphoric3 = Constant(12.32, 14_700, temperatureC);

    public static double Ph(double protons) => -Math.Log10(protons / MmolPerMol);

    public static double Protons(double ph) => MmolPerMol * double.Exp10(-ph);

    /// <summary>The H+ at which the charges cancel. From a near guess it takes one or two steps of Newton's method.</summary>
    public double Solve(in Solutes solutes, double guess)
    {
        // The net charge rises with H+, so each trial narrows a bracket that catches a step gone astray.
        double low = 1e-14, high = 1e6, h = guess;
        for (int i = 0; i < 100; i++)
        {
            var (charge, buffering) = NetCharge(solutes, h);
            (low, high) = charge < 0 ? (h, high) : (low, h);
            double logStep = Math.Clamp(-charge / buffering, -1.5, 1.5);
            double next = h * (2 + logStep) / (2 - logStep);
            if (Math.Abs(logStep) < 1e-3)
                return next;
            h = next > low && next < high ? next : Math.Sqrt(low * high);
        }

        return h;
    }

    /// <summary>The net charge in meq/L, and its slope against ln H+, which for each acid is the variance of its charge.</summary>
    public (double Charge, double Buffering) NetCharge(in Solutes s, double h)
    {
        double hydroxide = water / h, protonated = h / (h + ammonium), ionised = acetic / (h + acetic);

        double c1 = carbonic1 * h, c2 = carbonic1 * carbonic2, perCarbon = 1 / (h * h + c1 + c2);
        double carbonate = (c1 + 2 * c2) * perCarbon, carbonateSquared = (c1 + 4 * c2) * perCarbon;

        double p1 = phosphoric1 * h * h, p2 = phosphoric1 * phosphoric2 * h, p3 = phosphoric1 * phosphoric2 * phosphoric3;
        double perPhosphorus = 1 / (h * h * h + p1 + p2 + p3);
        double phosphate = (p1 + 2 * p2 + 3 * p3) * perPhosphorus, phosphateSquared = (p1 + 4 * p2 + 9 * p3) * perPhosphorus;

        return (
            s.StrongIons + h - hydroxide + s.Ammonium * protonated - s.Acetate * ionised - s.Carbonate * carbonate - s.Phosphate * phosphate,
            h + hydroxide + s.Ammonium * protonated * (1 - protonated) + s.Acetate * ionised * (1 - ionised)
                + s.Carbonate * (carbonateSquared - carbonate * carbonate) + s.Phosphate * (phosphateSquared - phosphate * phosphate));
    }

    /// <summary>The share of inorganic carbon that is dissolved CO2, which alone can be stripped.</summary>
    public double CarbonDioxideShare(double h) => h * h / (h * h + carbonic1 * (h + carbonic2));

    private static double Constant(double pK, double enthalpy, double temperatureC) =>
        MmolPerMol * double.Exp10(-pK) * Math.Exp(enthalpy / GasConstant * (1 / (25 + Kelvin) - 1 / (temperatureC + Kelvin)));
}
