using NanoBioP.SimHost.Biology;
using static NanoBioP.SimHost.Validation.Published;

namespace NanoBioP.SimHost.Validation;

/// <summary>Kuba's eqs. 9 and 10, read back from the rows of the model's matrix.</summary>
internal static class KubaYields
{
    public static IEnumerable<Figure> All()
    {
        var parameters = new DelftParameters();
        var model = new Delft(parameters);
        double maintenance = 1000 * DelftYields.WithNitrate(parameters).Maintenance;
        (string Process, string Purpose, string Unit, double Per, double Phb, double Nitrate, double LastDigit)[] terms =
        [
            ("anoxic growth of PAO", "growth", "mol/C-mol", 1, 1.628, 0.568, 0.001),
            ("anoxic storage of poly-P", "poly-P", "mol/mol P", 1, 0.460, 0.414, 0.001),
            ("anoxic storage of glycogen", "glycogen", "mol/C-mol", 1, 1.273, 0.346, 0.001),
            ("anoxic maintenance", "maintenance", "mmol/C-mol/h", maintenance, 3.64, 3.27, 0.01),
        ];

        double Used(string process, string component) => -model.Processes.Single(p => p.Name == process).Coefficients[model.IndexOf(component)];

        return
        [
            .. terms.Select(t => new Figure($"PHB for {t.Purpose}", t.Unit, "Kuba eq. 9", Printed(t.Phb, t.LastDigit),
                t.Per * Used(t.Process, "X_PHA") / Delft.Phb, Basis.Calculated)),
            .. terms.Select(t => new Figure($"Nitrate for {t.Purpose}", t.Unit, "Kuba eq. 10", Printed(t.Nitrate, t.LastDigit),
                t.Per * Used(t.Process, "S_NO3") / Substances.NitrogenMgPerMmol, Basis.Calculated)),
        ];
    }
}
