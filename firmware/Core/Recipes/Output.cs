namespace NanoBioP.Core.Recipes;

/// <summary>The standard outputs. A rig's own follow them, and a set of outputs is a bit mask.</summary>
internal static class Output
{
    public const int Air = 0;
    public const int Nitrogen = 1;
    public const int Mixer = 2;
    public const int Heater = 3;
    public const int Cooler = 4;
    public const int Feed = 5;
    public const int Nitrate = 6;
    public const int Acid = 7;
    public const int Base = 8;
    public const int Waste = 9;
    public const int Decant = 10;

    public const int Standard = 11;
    public const int Most = 24;
    public const string StandardNames = "air nitrogen mixer heater cooler feed nitrate acid base waste decant";

    /// <summary>Any of these keeps the sludge in suspension.</summary>
    public const int Stirrers = (1 << Air) | (1 << Nitrogen) | (1 << Mixer);

    public static bool IsIn(int output, int mask) => ((mask >> output) & 1) != 0;
}
