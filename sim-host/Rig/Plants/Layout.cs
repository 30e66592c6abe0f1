using NanoBioP.SimHost.Biology;
using NanoBioP.SimHost.Chemistry;
using static NanoBioP.SimHost.Biology.Substances;

namespace NanoBioP.SimHost.Rig.Plants;

/// <summary>
/// Joins a model to the chemistry. A body of liquid is an array of amounts: the model's components in mg, then inorganic carbon
/// in mmol, strong cations less anions in meq, litres times °C, and litres. So mixing two is adding their arrays.
/// </summary>
internal sealed class Layout
{
    private readonly int ammonium, nitrate, nitrite, phosphate;

    public Layout(ProcessModel model)
    {
        Model = model;
        int count = model.Components.Length;
        (Carbon, Cations, Heat, Volume) = (count, count + 1, count + 2, count + 3);
        (Oxygen, Acetate, Alkalinity) = (model.IndexOf("S_O2"), model.IndexOf("S_A"), model.IndexOf("S_ALK"));
        (ammonium, phosphate) = (model.IndexOf("S_NH4"), model.IndexOf("S_PO4"));
        (nitrate, nitrite) = (model.IndexOf("S_NO3"), model.IndexOf("S_NO2"));
        Solids = [.. Enumerable.Range(0, count).Where(i => model.Components[i] is { IsParticulate: true, IsTally: false })];
        Matrix = new Matrix([.. model.Processes.Select(WithChemistry)]);
    }

    public ProcessModel Model { get; }
    public Matrix Matrix { get; }
    public int Width => Matrix.Width;
    public int[] Solids { get; }
    public int Oxygen { get; }
    public int Acetate { get; }

    /// <summary>-1 in a model that has none.</summary>
    public int Alkalinity { get; }

    /// <summary>The last of the amounts that cannot be negative.</summary>
    public int Carbon { get; }
    public int Cations { get; }
    public int Heat { get; }
    public int Volume { get; }

    public string NameOf(int index) => index < Carbon ? Model.Components[index].Name : index == Heat ? "the temperature" : "the pH";

    public double Nox(double[] litre) => litre[nitrate] + (nitrite < 0 ? 0 : litre[nitrite]);

    public Solutes Solutes(double[] litre) => new(
        litre[Cations] - Nox(litre) * (1 / NitrogenMgPerMmol),
        litre[ammonium] * (1 / NitrogenMgPerMmol),
        litre[Acetate] * (1 / AcetateCodMgPerMmol),
        litre[Carbon],
        litre[phosphate] * (1 / PhosphorusMgPerMmol));

    /// <summary>One litre with these components, and whatever strong ions it takes to give it that pH.</summary>
    public double[] Litre(double[] concentrations, double carbonMmolL, double ph, double temperatureC)
    {
        double[] litre = new double[Width];
        concentrations.CopyTo(litre, 0);
        (litre[Carbon], litre[Heat], litre[Volume]) = (carbonMmolL, temperatureC, 1);
        litre[Cations] = -new AcidBase(temperatureC).NetCharge(Solutes(litre), AcidBase.Protons(ph)).Charge;
        return litre;
    }

    // The carbon and the cations that a process takes from the components go to the liquor, and the other way round.
    private double[] WithChemistry(Process process)
    {
        var terms = Model.Components.Zip(process.Coefficients, (component, nu) => (component, nu: component.IsTally ? 0 : nu)).ToArray();
        double carbon = terms.Sum(t => t.nu * t.component.Carbon) / CarbonMgPerMmol, cations = terms.Sum(t => t.nu * t.component.BoundCations);
        return [.. terms.Select(t => t.nu), -carbon, -cations, 0, 0];
    }
}
