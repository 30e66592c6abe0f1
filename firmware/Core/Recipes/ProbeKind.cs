namespace NanoBioP.Core.Recipes;

internal static class ProbeKind
{
    public const int None = -1;
    public const int Ph = 0;
    public const int Orp = 1;
    public const int Do = 2;
    public const int Temperature = 3;

    public const int Count = 4;
    public const string Names = "ph orp do temperature";

    public static string Name(int kind) => Names.Split(' ')[kind];
}
