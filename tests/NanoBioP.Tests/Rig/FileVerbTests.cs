using System.Text;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Setup;
using static NanoBioP.Tests.Rig.Benches;

namespace NanoBioP.Tests.Rig;

/// <summary>list, new and check.</summary>
public sealed class FileVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Everything_listed_has_a_description_and_can_be_copied_out_and_checked()
    {
        var listed = (await Nanobiop.Run("list", "--json")).Json.EnumerateObject().SelectMany(kind => kind.Value.EnumerateArray()).ToList();
        Assert.All(listed, entry => Assert.NotEmpty(entry.GetProperty("description").GetString()));

        foreach (string name in listed.Select(entry => entry.GetProperty("name").GetString()).Distinct())
        {
            Assert.Equal(0, (await Nanobiop.Run("new", name, "--out", folder[name])).ExitCode);
            var check = await Nanobiop.Run(["check", .. Directory.GetFiles(folder[name], "*.toml")]);
            Assert.True(check.ExitCode == 0, check.Error);
        }
    }

    [Theory]
    [InlineData("kuba-a2")]
    [InlineData("fault-air-leak")]
    public async Task A_copied_scenario_runs_the_copied_recipe(string name)
    {
        await Nanobiop.Run("new", name, "--out", folder["mine"]);
        folder.Write("mine/recipe.toml", ShortRecipe);

        Assert.Equal("short", Experiment.Load(folder["mine/scenario.toml"]).Recipe.Name);
        Assert.Equal(2, (await Nanobiop.Run("new", name, "--out", folder["mine"])).ExitCode);
        Assert.Equal(ShortRecipe, File.ReadAllText(folder["mine/recipe.toml"]));
    }

    [Fact]
    public async Task New_suggests_the_name_that_was_meant() =>
        Assert.Contains("Did you mean devkit-analog?", (await Nanobiop.Run("new", "devkt-analog")).Error);

    [Theory]
    [InlineData("pin = 33", "pin = 35", "input-only")]
    [InlineData("pin = 33", "pin = 7", "taken by the flash")]
    [InlineData("pin = 33", "pin = 32", "already used")]
    public async Task Check_rejects_a_pin_that_cannot_work(string right, string wrong, string why)
    {
        var result = await Nanobiop.Run("check", folder.Write("mine.toml", BuiltIns.Boards.Open(Gpio).Text.Replace(right, wrong)));

        Assert.Equal(2, result.ExitCode);
        Assert.Matches($@"mine\.toml:\d+: .*{why}", result.Error);
    }

    [Fact]
    public async Task Check_warns_of_strapping_pins_and_sets_each_recipe_against_the_board()
    {
        var result = await Nanobiop.Run(
            "check", "--json", Gpio, Repo.PathOf("firmware/recipes/kuba-a2.toml"), Repo.PathOf("firmware/recipes/kuba-ao.toml"),
                folder["absent.toml"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Equal(
            [true, true, false, false], result.Json.GetProperty("files").EnumerateArray().Select(file => file.GetProperty("ok").GetBoolean()));
        Assert.Contains("strapping pin", result.Error);
        Assert.Contains("needs the output 'air'", result.Error);
    }

    [Fact]
    public async Task Check_reads_utf16_and_warns_that_a_board_will_not()
    {
        File.WriteAllText(folder["mine.toml"], ShortRecipe, Encoding.Unicode);
        var result = await Nanobiop.Run("check", folder["mine.toml"]);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("Save it as UTF-8", result.Error);
    }

    [Fact]
    public async Task Check_prints_no_secret()
    {
        var result = await Nanobiop.Run(
            "check", folder.Write("s.toml", "version = 1\ndevice = \"a\"\n[wifi]\nssid = \"lab\"\npassword = \"hunter2\"\n"));

        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotContain("hunter2", result.Out + result.Error);
    }

    [Theory]
    [InlineData("mode = \"trace\"\ntcp_port = 4000", "before the network")]
    [InlineData("mode = \"hil\"\ntcp_port = 4000\ntx_pin = 25", "TCP or serial")]
    [InlineData("mode = \"hil\"\ntx_pin = 33\nrx_pin = 25", "already used")]
    public async Task Check_rejects_a_link_that_cannot_work(string keys, string why) =>
        Assert.Contains(
            why, (await Nanobiop.Run("check", folder.Write("b.toml", $"{BuiltIns.Boards.Open(Gpio).Text}\n[link]\n{keys}\n"))).Error);
}
