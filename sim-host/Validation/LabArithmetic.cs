using NanoBioP.SimHost.Lab;
using NanoBioP.SimHost.Lab.Analysis;
using NanoBioP.SimHost.Lab.Design;
using static NanoBioP.SimHost.Validation.Published;

namespace NanoBioP.SimHost.Validation;

/// <summary>The sums behind design and analyse, beside those that the papers print.</summary>
internal static class LabArithmetic
{
    public static IEnumerable<Figure> All() => [.. WentzelExample(), .. WentzelTable4(), .. NaidooYields(), .. NaidooCorrection(), .. Kuba()];

    private static Figure[] WentzelExample()
    {
        const string Source = "Wentzel, worked example";
        var plant = new SteadyState(new DesignInputs());
        return
        [
            new("Design: phosphorus removal", "mg P/L", Source, Printed(9.45, 0.01), plant.Removal, Basis.Calculated),
            new("Design: removal by PAO", "mg P/L", Source, Printed(6.62, 0.01), plant.RemovalByPao, Basis.Calculated),
            new("Design: RBCOD not converted", "mg COD/L", Source, Printed(9.4, 0.1), plant.RbcodLeaving(2), Basis.Calculated),
            new("Design: COD stored by PAO", "mg COD/L", Source, Printed(68.6, 0.1), plant.Stored, Basis.Calculated),
        ];
    }

    private static IEnumerable<Figure> WentzelTable4()
    {
        const string Mass = "mg per L/d";
        SteadyState plain = new(new DesignInputs { AnaerobicFraction = 0 }), bioP = new(new DesignInputs());
        (string Name, string Unit, double Plain, double BioP, double LastDigit, Func<SteadyState, double> Ours)[] rows =
        [
            ("active PAO", Mass, 0, 343, 1, plant => plant.Pao),
            ("residue of PAO", Mass, 0, 68.6, 0.1, plant => plant.PaoEndogenous),
            ("active heterotrophs", Mass, 620.7, 514.2, 0.1, plant => plant.Heterotrophs),
            ("residue of heterotrophs", Mass, 595.9, 493.6, 0.1, plant => plant.HeterotrophEndogenous),
            ("inert solids", Mass, 878.4, 878.4, 0.1, plant => plant.Inert),
            ("all active mass", Mass, 620.7, 857.2, 0.1, plant => plant.Active),
            ("all residue", Mass, 595.9, 562.2, 0.1, plant => plant.Endogenous),
            ("volatile solids", Mass, 2095, 2298, 1, plant => plant.Vss),
            ("active fraction", "-", 0.30, 0.37, 0.01, plant => plant.Active / plant.Vss),
            ("phosphorus removal", "mg P/L", 3.1, 9.5, 0.1, plant => plant.Removal),
        ];

        return rows.SelectMany(row => new Figure[]
        {
            new($"No anaerobic zone: {row.Name}", row.Unit, "Wentzel Table 4", Printed(row.Plain, row.LastDigit), row.Ours(plain),
                Basis.Calculated),
            new($"15% anaerobic: {row.Name}", row.Unit, "Wentzel Table 4", Printed(row.BioP, row.LastDigit), row.Ours(bioP), Basis.Calculated),
        });
    }

    /// <summary>
    /// The report prints no raw curve, so each is drawn from its recoveries in Table 4-2 and analysed for the yields of Table 4-1.
    /// </summary>
    private static IEnumerable<Figure> NaidooYields()
    {
        const double Acetate = 50, FirstEnd = 45, SecondEnd = 195, SlowRate = 0.04;
        (string Plant, double Recovery1, double Recovery2, double Yield1, double? Yield12)[] tests =
            [("Asnières", 0.74, 0, 0.72, null), ("Compiègne 1", 0.53, 0, 0.80, null), ("Artemps 1", 1.02, 0.49, 0.62, 0.44),
                ("Laon", 0.56, 0.48, 0.79, 0.61)];

        foreach (var test in tests)
        {
            double wholeNox = Acetate * (1 - 0.63) / 2.86;
            double[] minutes = [.. Enumerable.Range(0, 37).Select(sample => sample * 10.0)];
            var curve = Series.Of(minutes, minutes.Select(minute => 30 - SlowRate * minute
                - wholeNox * (test.Recovery1 * Math.Min(1, minute / FirstEnd) + test.Recovery2 * Math.Min(1, minute / SecondEnd))));
            var findings = new NurTest(null, null) { AcetateAddedMgL = Acetate }.Analyse(curve);

            Figure Yield(string key, string label, double printed) => new($"NUR yield on acetate, {test.Plant}{label}", "g COD/g COD",
                "Naidoo Tables 4-1, 4-2", Printed(printed, 0.01), findings[key]?.Value ?? double.NaN, Basis.Calculated);

            yield return Yield("yield", "", test.Yield1);
            if (test.Yield12 is { } both)
                yield return Yield("yield_1_2", ", two phases", both);
        }
    }

    /// <summary>RBCOD found with bio-P sludge and corrected, beside the RBCOD that ordinary sludge found in the same wastewater.</summary>
    private static IEnumerable<Figure> NaidooCorrection()
    {
        (string Plant, double WithBioP, double Acetate, double Ordinary, string? Cause)[] tests =
        [
            ("Compiègne 1", 145, 47, 172, null), ("Compiègne 2", 70, 39, 104, null), ("Compiègne 3", 67, 26, 101, null),
                ("Compiègne 4", 146, 41, 204, null),
            ("Thiverval 2", 111, 39, 119, "The report's tables disagree: 8 mg/L lost by Table 6-1, 48 by Table 6-2."),
        ];

        return tests.Select(test => new Figure($"RBCOD corrected for bio-P, {test.Plant}", "mg COD/L", "Naidoo Tables 6-1, 6-2",
            About(test.Ordinary), NurTest.CorrectedForBioP(test.WithBioP, test.Acetate).Value, Basis.Fitted, test.Cause));
    }

    private static Figure[] Kuba()
    {
        TwoSludge operated = new(), at71 = new(Exchange: 0.71), at76 = new(Exchange: 0.76);
        return
        [
            new("Denitrifying share, Holten", "%", "Kuba Table 10", Printed(45, 5), 100 * DenitrifyingShare.Share(6, 13).Value,
                Basis.Calculated),
            new("Two-sludge balance: nitrogen removal", "%", "Kuba 5.1.3", Printed(89, 1), 100 * operated.NitrogenRemoval, Basis.Calculated),
            new("Two-sludge balance: gain from 71% to 76% exchange", "points", "Kuba Figure 34", Between(3, 4),
                100 * (at76.NitrogenRemoval - at71.NitrogenRemoval), Basis.Calculated),
            new("Two-sludge balance: ammonium left at 76%", "mg N/L", "Kuba Figure 34", Between(0, 10), at76.EffluentAmmoniumMgL,
                Basis.Calculated),
            new("Two-sludge balance: best influent COD/N", "g/g", "Kuba 5.1.3", Printed(3.4, 0.1), operated.BestCodPerNitrogen, Basis.Fitted),
        ];
    }
}
