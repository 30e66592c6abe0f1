using NanoBioP.NanoTests;

namespace NanoBioP.Tests.Platform;

public sealed class DigestFileTests
{
    /// <summary>With NANOBIOP_RECORD=1 it writes the file first. nanoCLR must then reach the same digests: see docs/nanoclr.md.</summary>
    [Fact]
    public void The_file_holds_the_digests_of_dotnet_and_no_others()
    {
        string path = Repo.PathOf("tests/NanoBioP.NanoTests/digests.txt");
        string digests = string.Concat(new[] { DigestedRun.OnEzoProbes(), DigestedRun.Disturbed() }.Select(run => run.Line + "\n"));
        if (Environment.GetEnvironmentVariable("NANOBIOP_RECORD") == "1")
            File.WriteAllText(path, digests);

        Assert.Equal(digests, File.ReadAllText(path));
    }
}
