namespace NanoBioP.Tests;

public class AppTests
{
    [Fact]
    public async Task An_unknown_verb_is_bad_input()
    {
        var result = await Nanobiop.Run("frobnicate");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("frobnicate", result.Error);
    }
}
