namespace NanoBioP.Tests.Support;

internal static class Programs
{
    /// <summary>Finds the first of these programs. Without one the test skips, but in CI it fails.</summary>
    public static string FindOrSkip(params string[] names)
    {
        string[] folders = [.. Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator), "/usr/sbin", "/usr/local/sbin"];
        string found = names
            .SelectMany(name => folders.Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)))
            .FirstOrDefault(File.Exists);

        Assert.False(found is null && Environment.GetEnvironmentVariable("CI") == "true", $"CI must install {names[0]}.");
        Skip.If(found is null, $"{names[0]} is not installed.");
        return found;
    }
}
