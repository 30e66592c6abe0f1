using NanoBioP.Core.Text;

namespace NanoBioP.Core.Recipes;

/// <summary>What a recipe says a bottle or the reactor holds, in thousandths of its keys' units.</summary>
internal sealed class Liquid
{
    public const string Keys = "cod_mg_l acetate_share p_mg_l no3_mg_l nh4_mg_l inorganic_carbon_mmol_l ph";
    private const int MostMmolL = 20_000_000;

    public int Cod, Phosphate, Nitrate, Ammonium, InorganicCarbon;
    public int AcetateShare = Units.Milli;

    /// <summary>Before <see cref="Acid"/> and <see cref="Base"/> are added.</summary>
    public int Ph = 7 * Units.Milli;

    public int Acid, Base;

    /// <summary>Takes what the table states, and keeps the rest.</summary>
    public Liquid Read(Table table, int mostMgL)
    {
        Cod = table.Number("cod_mg_l", Units.Milli, 0, mostMgL, Cod);
        AcetateShare = table.Number("acetate_share", Units.Milli, 0, Units.Milli, AcetateShare);
        Phosphate = table.Number("p_mg_l", Units.Milli, 0, mostMgL, Phosphate);
        Nitrate = table.Number("no3_mg_l", Units.Milli, 0, mostMgL, Nitrate);
        Ammonium = table.Number("nh4_mg_l", Units.Milli, 0, mostMgL, Ammonium);
        InorganicCarbon = table.Number("inorganic_carbon_mmol_l", Units.Milli, 0, mostMgL / 10, InorganicCarbon);
        Ph = table.Number("ph", Units.Milli, 2 * Units.Milli, 12 * Units.Milli, Ph);
        Acid = table.Number("acid_mmol_l", Units.Milli, 0, MostMmolL, Acid);
        Base = table.Number("base_mmol_l", Units.Milli, 0, MostMmolL, Base);
        return this;
    }
}
