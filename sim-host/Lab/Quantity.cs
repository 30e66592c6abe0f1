using System.Text.RegularExpressions;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Lab;

/// <summary>Something that a laboratory measures: the headings it goes by, and the factors from other units to ours.</summary>
internal sealed class Quantity(string name, string unit, string headings, Dictionary<string, double> factors)
{
    public const double Nitrogen = 14.007, Phosphorus = 30.974, AcetateCodPerCarbon = 32;

    public static readonly Quantity Nitrate = new("nitrate", "mg N/L", "s?no ?3 ?n?|nitrates?|nitraa?t|nitrato",
        Element("N", Nitrogen, "NO3", 62.005));
    public static readonly Quantity Nitrite = new("nitrite", "mg N/L", "s?no ?2 ?n?|nitrites?|nitrie?t|nitrito",
        Element("N", Nitrogen, "NO2", 46.006));
    public static readonly Quantity Nox = new("nitrate", "mg N/L", "nox ?n?", Element("N", Nitrogen, "NOX", 62.005));
    public static readonly Quantity Ammonium = new("ammonium", "mg N/L", "s?nh ?4 ?n?|ammoni(a|um)", Element("N", Nitrogen, "NH4", 18.039));
    public static readonly Quantity Phosphate = new(
        "phosphate", "mg P/L", "s?po ?4 ?p?|(ortho)?phosphate?s?|phosphorus|phos|fosfaa?to?|srp|(?<!poly )p",
        Element("P", Phosphorus, "PO4", 94.971));

    public static readonly Quantity Acetate = new("acetate", "mg COD/L", "acetate?|acetic|hac|vfa|s a",
        new(Element("COD", 64, "HAC", 60.05)) { ["mg C/L"] = 32 / 12.011 });

    // Laboratories give the stores per gram of sludge as often as per litre, so only a heading in the model's own words is taken unasked.
    public static readonly Quantity Pha = new("pha", "mg COD/L", "x pha", Element("COD", 36, "PHB", 21.5));
    public static readonly Quantity Glycogen = new("glycogen", "mg COD/L", "x gly", Element("COD", 32, "GLY", 27));

    public static readonly Quantity Oxygen = new("oxygen", "mg/L", "l?do|d o|s?o2|oxygen|sauerstoff", Element("O2", 32, "O", 32));
    public static readonly Quantity Ph = new("ph", "", "ph", []);
    public static readonly Quantity Redox = new("redox", "mV", "orp|redox|eh", new() { ["mV"] = 1, ["V"] = 1000 });
    public static readonly Quantity Temperature = new("temperature", "°C", "temp|temperature?", new() { ["°C"] = 1 });
    public static readonly Quantity Acid = new("acid", "mL", "(acid|hcl) (dosed|added|total)", new() { ["mL"] = 1, ["L"] = 1000 });
    public static readonly Quantity Base = new("base", "mL", "(base|naoh) (dosed|added|total)", new() { ["mL"] = 1, ["L"] = 1000 });

    private readonly Regex pattern = new($@"\b({headings})\b");

    public string Name => name;

    public string Title => name switch { "ph" => "pH", "pha" => "PHA", _ => char.ToUpperInvariant(name[0]) + name[1..] };

    public string Unit => unit;

    public string Flag => $"--{name}";

    /// <summary>Whether the column is a measurement of this, and not a pump's state, a set point or the firmware's estimate.</summary>
    public bool IsIn(Column column) => pattern.IsMatch(column.Words)
        && !Regex.IsMatch(column.Words, @"\b(estimate|uncertainty|true|setpoint|set point|sd|error|rate)\b")
        && (column.Unit != "mL" || unit == "mL");

    /// <summary>Null if the unit is not one that this is measured in. With no unit, ours is assumed.</summary>
    public double? FactorFrom(string columnUnit) => columnUnit.Length == 0 ? 1
        : factors.TryGetValue(columnUnit, out double factor) ? factor
        : null;

    private static Dictionary<string, double> Element(string symbol, double gramsPerMole, string compound, double compoundGramsPerMole) => new()
    {
        ["mg/L"] = 1,
        ["ug/L"] = 0.001,
        ["g/L"] = 1000,
        ["mmol/L"] = gramsPerMole,
        ["umol/L"] = gramsPerMole / 1000,
        [$"mg {symbol}/L"] = 1,
        [$"ug {symbol}/L"] = 0.001,
        [$"g {symbol}/L"] = 1000,
        [$"mmol {symbol}/L"] = gramsPerMole,
        [$"mg {compound}/L"] = gramsPerMole / compoundGramsPerMole,
        [$"mmol {compound}/L"] = gramsPerMole,
    };
}
