using NanoBioP.SimHost.Reports;

namespace NanoBioP.SimHost.Lab.Design;

/// <summary>The nitrogen balance of the two-sludge system of Kuba et al. 1995, 5.1.3. The defaults are their reactor's.</summary>
/// <param name="Exchange">The share of the liquor that goes to be nitrified after the anaerobic phase.</param>
/// <param name="Fill">The share of the full reactor that is feed.</param>
/// <param name="Yield">g VSS per g COD.</param>
internal sealed record TwoSludge(double CodMgL = 400, double AmmoniumMgL = 119, double Exchange = 2.5 / 3.5, double Fill = 0.5,
    double Yield = 0.26)
{
    /// <summary>In CH2.09 O0.54 N0.20 P0.015, which weighs 26 g.</summary>
    private const double NitrogenInVss = 0.20 * 14 / 26;

    /// <summary>Measured: with this much COD for each gram of nitrogen consumed, nitrate and phosphate run out together.</summary>
    private const double BalancedCodPerNitrogen = 3.8;

    /// <summary>The band around balance that counts as balanced; Kuba saw phosphate in the effluent at 6% too little nitrogen.</summary>
    private const double Tolerance = 0.02;

    public double GrowthMgL => Math.Min(AmmoniumMgL, Yield * CodMgL * NitrogenInVss);

    /// <summary>What stays behind with the sludge and is not grown on, in the cycle that repeats itself.</summary>
    public double EffluentAmmoniumMgL => Math.Max(0, Fill * ((1 - Exchange) * AmmoniumMgL - GrowthMgL) / Carryover);

    public double NitrogenRemoval => 1 - EffluentAmmoniumMgL / AmmoniumMgL;

    /// <summary>Per litre of feed; negative when the sludge is short of nitrate.</summary>
    public double NitrateSurplusMgL => AmmoniumMgL - EffluentAmmoniumMgL - CodMgL / BalancedCodPerNitrogen;

    /// <summary>The influent's COD/N at which the surplus is zero.</summary>
    public double BestCodPerNitrogen => Math.Min(BalancedCodPerNitrogen,
        (Carryover - Fill * (1 - Exchange)) / (Carryover / BalancedCodPerNitrogen - Fill * Yield * NitrogenInVss));

    /// <summary>The exchange that leaves just the ammonium that growth needs.</summary>
    public double IdealExchange => 1 - GrowthMgL / AmmoniumMgL;

    private double Carryover => 1 - (1 - Exchange) * (1 - Fill);

    public Findings Report()
    {
        var findings = new Findings("Two-sludge nitrogen balance");
        findings.Add("ammonium_removal", "percent", "Ammonium removal", "%", 100 * NitrogenRemoval);
        findings.Add("effluent_nh4", "mg_l", "Effluent ammonium", "mg N/L", EffluentAmmoniumMgL);
        findings.Add("cod_per_n", "", "Influent COD/N", "g/g", CodMgL / AmmoniumMgL);
        findings.Add("best_cod_per_n", "", "Balanced influent COD/N", "g/g", BestCodPerNitrogen);
        findings.Add("growth_n", "mg_l", "Nitrogen in new sludge", "mg N/L", GrowthMgL);
        findings.Add("nitrate_surplus", "mg_l", "Nitrate made, less nitrate needed", "mg N/L", NitrateSurplusMgL);
        findings.Add("ideal_exchange", "", "Exchange ratio that leaves no ammonium", "", IdealExchange);
        findings.Notes.Add($"exchange ratio {Exchange:0.###}; complete nitrification; {BalancedCodPerNitrogen} g COD per g N consumed, "
            + "as Kuba et al. 1995 measured on acetate");

        if (NitrateSurplusMgL < -Tolerance * AmmoniumMgL)
            findings.Warnings.Add(
                "Nitrate will run short and leave phosphate in the effluent. Add a short aerobic phase after the anoxic one.");
        else if (NitrateSurplusMgL > Tolerance * AmmoniumMgL)
            findings.Warnings.Add(
                $"Nitrate will be left over. Add about {NitrateSurplusMgL * BalancedCodPerNitrogen:0} mg COD/L to the anaerobic phase.");
        if (Exchange > IdealExchange)
            findings.Warnings.Add("So large an exchange leaves less ammonium than the sludge needs to grow.");

        double[] ratios = [.. Enumerable.Range(40, 61).Select(percent => percent / 100.0)];
        findings.Charts.Add([new Chart("Ammonium removal against exchange ratio", "Exchange ratio", "%")
            .Line("Removal", ratios, ratios.Select(ratio => 100 * (this with { Exchange = ratio }).NitrogenRemoval))
            .Points("This design", [Exchange], [100 * NitrogenRemoval])]);
        return findings;
    }
}
