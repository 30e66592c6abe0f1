namespace NanoBioP.SimHost.Lab.Design;

/// <summary>The nitrate that a bio-P plant can remove, in mg N per litre of influent: eqs. 5.9 to 5.12 of the handbook's UCT model.</summary>
/// <param name="Primary">The share of the sludge in the anoxic zone before aeration.</param>
/// <param name="Secondary">The share in the anoxic zone after it.</param>
/// <param name="DenitrifyingPao">The share of PAO that can use nitrate; the handbook gives 0.6 to 1.</param>
internal sealed record AnoxicZones(double Primary = 0.3, double Secondary = 0, double DenitrifyingPao = 0.8)
{
    /// <summary>Table 5.2, in mg N per mg of active sludge per day.</summary>
    private const double PrimaryRate = 0.10, SecondaryRate = 0.08;

    private const double NitratePerCod = (1 - SteadyState.CodPerVss * SteadyState.Yield) / 2.86;

    public double PrimaryCapacity(SteadyState plant) =>
        Primary == 0
            ? 0
            : NitratePerCod * (plant.In.RbcodMgL - (1 - DenitrifyingPao) * plant.Stored) + PrimaryRate * Primary * Denitrifiers(plant);

    public double SecondaryCapacity(SteadyState plant) => SecondaryRate * Secondary * Denitrifiers(plant);

    private double Denitrifiers(SteadyState plant) => plant.Heterotrophs + DenitrifyingPao * plant.Pao;
}
