namespace NanoBioP.Tests.Support;

internal static class Repo
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>Other laboratories' files, which are not ours to ship: in ../shared, or where NANOBIOP_SHARED says.</summary>
    public static string SharedOrSkip(string relative)
    {
        string path = Path.Combine(Environment.GetEnvironmentVariable("NANOBIOP_SHARED") ?? PathOf("../shared"), relative);
        Skip.IfNot(Path.Exists(path), $"{relative} is not distributed with nanoBioP; set NANOBIOP_SHARED to the folder that holds it.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "nanoBioP.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
