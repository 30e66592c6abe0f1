namespace NanoBioP.SimHost.Lab.Design;

/// <summary>Where the influent's phosphorus ends, in mg P/L: eqs. 5.13 and 5.14 of the handbook's UCT model.</summary>
internal sealed record EffluentPhosphorus(SteadyState Plant, double InfluentMgL, double EffluentTssMgL)
{
    /// <summary>The middle of the handbook's 0.1 to 0.2. No process removes it.</summary>
    private const double SolubleOrganicMgL = 0.15;

    public double SolubleOrganic => Math.Min(SolubleOrganicMgL, InfluentMgL);

    /// <summary>The sludge cannot take up more than there is.</summary>
    public double InSludge => Math.Min(Plant.Removal, InfluentMgL - SolubleOrganic);

    /// <summary>Eq. 5.13: solids that escape the settler are as rich in phosphorus as the rest.</summary>
    public double Particulate => Math.Min(InSludge, InSludge * Plant.In.SludgeAgeDays / Plant.Tss * EffluentTssMgL);

    /// <summary>Eq. 5.14.</summary>
    public double InExcessSludge => InSludge - Particulate;

    public double Phosphate => InfluentMgL - SolubleOrganic - InSludge;

    public double Total => Phosphate + SolubleOrganic + Particulate;
}
