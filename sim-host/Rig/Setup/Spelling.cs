namespace NanoBioP.SimHost.Rig.Setup;

internal static class Spelling
{
    public static string? Nearest(string word, string[] known) => known.MinBy(other => Distance(word, other));

    public static bool IsNear(string a, string b) => Distance(a, b) <= 2;

    private static int Distance(string a, string b) => Math.Max(a.Length, b.Length) - a.Zip(b).Count(pair => pair.First == pair.Second);
}
