using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig.Plants;
using NanoBioP.SimHost.Rig.Setup;
using static NanoBioP.Tests.Plants.Rigs;

namespace NanoBioP.Tests.Plants;

public sealed class ScenarioFileTests : IDisposable
{
    private const string Head = "version = 1\nbased_on = \"kuba-a2\"\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_scenario_overrides_its_base_and_the_command_line_overrides_both()
    {
        folder.Write("base.toml", Head + "[feed]\ncod_mg_l = 300\np_mg_l = 10");
        string path = folder.Write("mine.toml", "version = 1\nbased_on = \"base.toml\"\nfeed.p_mg_l = 20\nmodel = { q_HAc = 0.3 }");

        var plant = Build(path, "model.q_PP=0.15", "feed.nh4_mg_l = 30").Run(1, "feed");

        Assert.Equal([300, 20, 30],
            new[] { plant.Influent.CodMgL, plant.Influent.PhosphateMgL, plant.Influent.AmmoniumMgL }.Select(x => Math.Round(x, 9)));
        Assert.Equal((0.3, 0.15), (plant.Model.Parameters["q_HAc"], plant.Model.Parameters["q_PP"]));
    }

    [Fact]
    public void A_path_in_a_scenario_starts_from_its_folder()
    {
        folder.Write("my-recipe.toml", "# mine");

        Assert.Equal("# mine", Scenario.Load(folder.Write("mine.toml", Head + "recipe = \"my-recipe.toml\"")).Recipe.Text);
    }

    [Theory]
    [InlineData("[feed]\ncod_mgl = 1", "mine.toml:4: unknown key feed.cod_mgl. Did you mean cod_mg_l?")]
    [InlineData("[fed]\ncod_mg_l = 1", "mine.toml:3: unknown key fed. Did you mean feed?")]
    [InlineData("[model]\nq_Hac = 1", "mine.toml:4: unknown key model.q_Hac. Did you mean q_HAc?")]
    [InlineData("[sludge]\nX_POA = 1", "mine.toml:4: unknown key sludge.X_POA")]
    [InlineData("[pump.dye]\nflow_ml_mn = 1", "mine.toml:4: unknown key pump.dye.flow_ml_mn. Did you mean flow_ml_min?")]
    [InlineData("[pump.dye]\nflow_ml_min = 1", "mine.toml:3: the pump dye has nothing to pump")]
    [InlineData("[pump.feed]\nto = \"tank\"", "mine.toml:4: pump.feed.to is \"tank\". Use one of reactor,")]
    [InlineData("[feed]\ncod_mg_l = -1", "mine.toml:4: feed.cod_mg_l is -1. It must be from 0")]
    [InlineData("[feed]\ncod_mg_l = nan", "mine.toml:4: feed.cod_mg_l is NaN")]
    [InlineData("[feed]\ncod_mg_l = \"400\"", "mine.toml:4: feed.cod_mg_l must be a number")]
    [InlineData("[feed]\ncod_mg_l = 4,5", "mine.toml:4: this is not valid TOML")]
    [InlineData("[feed]\nph = 7\nph = 8", "mine.toml:5: this is not valid TOML")]
    [InlineData("[feed]\nno2_mg_l = 5", "mine.toml:4: the model delft has no nitrite")]
    [InlineData("[feed]\nfile = \"none.csv\"", "mine.toml:4: there is no file")]
    [InlineData("[feed.cod_fractions]\nS_A = 0.5", "mine.toml:3: the COD fractions add up to 0.5")]
    [InlineData("[reactor]\nvolume_l = 5", "mine.toml:4: reactor.volume_l is 5. It must be from 0 to 4.5")]
    [InlineData("[vessel.waste]\nvolume_l = 1", "mine.toml:3: the name waste is taken")]
    [InlineData("feed = 3", "mine.toml:3: feed must be a table")]
    [InlineData("cycles = 2.5", "mine.toml:3: cycles must be a whole number")]
    [InlineData("recipe = \"kuba-a22\"", "mine.toml:3: There is no built-in recipe or file \"kuba-a22\". Did you mean kuba-a2?")]
    [InlineData("[[phase]]", "mine.toml:3: this is a recipe")]
    public void A_mistake_is_named_with_its_line(string body, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Build(folder.Write("mine.toml", Head + body))).Message);

    [Theory]
    [InlineData("", "version is missing")]
    [InlineData("version = 2", "Update nanobiop")]
    [InlineData("version = 1\nbased_on = \"mine.toml\"", "in a circle")]
    public void A_file_that_is_no_scenario_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Build(folder.Write("mine.toml", text))).Message);

    [Theory]
    [InlineData("feed.cod_mg_l", "KEY=VALUE")]
    [InlineData("feed.cod=1", "--set feed.cod=1: unknown key feed.cod")]
    [InlineData("feed.cod_mg_l=lots", "must be a number")]
    [InlineData("feed.cod_mg_l.x=1", "is a value")]
    [InlineData("fault.2.at_h=1", "with N from 1 to 1")]
    [InlineData("model.Y_PHB_ox=1", "would make S_NO3")]
    [InlineData("model.name=asm3", "Use one of delft, asm2d, asm2d-no2")]
    public void A_bad_override_is_named(string assignment, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Build("kuba-a2", assignment)).Message);

    [Fact]
    public void An_endless_key_is_refused_before_it_is_parsed()
    {
        string path = folder.Write("mine.toml", Head + string.Concat(Enumerable.Repeat("a.", 200_000)) + "b = 1");

        Assert.Contains("mine.toml:3: this line has over", Assert.Throws<InputException>(() => Build(path)).Message);
    }

    [Fact]
    public void An_override_reaches_into_a_list_of_tables_and_adds_to_it()
    {
        var root = Scenario.Load(folder.Write("mine.toml", Head + "[[fault]]\nat_h = 1"), ["fault.1.at_h=2", "fault.2.at_h=3"]).Root;

        Assert.Equal([2, 3], root.Tables("fault").Select(fault => fault.RequiredNumber("at_h")));
    }

    [Fact]
    public void A_component_of_another_model_is_left_out_with_a_warning() =>
        Assert.Contains("asm2d has no X_GLY", Assert.Single(Build("kuba-a2", "model.name=asm2d").Warnings));

    [Theory]
    [InlineData("time_h,cod_mg_l,p_mg_l\n0,100,5\n1,300,\n")]
    [InlineData("Time (min);COD (mg/L);PO4-P (mg/L)\r\n0;100,0;5\r\n60;300,0;\r\n")]
    public void A_feed_follows_its_table_and_starts_over(string csv)
    {
        folder.Write("feed.csv", csv);
        var plant = Build(folder.Write("mine.toml", Head + "[feed]\nfile = \"feed.csv\"\nrepeat_h = 2"), "pump.feed.flow_ml_min=1");

        Sample fed = plant.Run(180, "feed").Influent;

        Assert.Equal((100 + 300 + 100) / 3.0, fed.CodMgL, 1e-6);
        Assert.Equal(5, fed.PhosphateMgL, 1e-9);
        Assert.Equal(59.4, fed.AmmoniumMgL, 1e-9);
        Assert.Empty(plant.Warnings);
    }

    [Theory]
    [InlineData("time_h,cod_mg_l\n1,100\n0,200", "feed.csv:3: the time")]
    [InlineData("time_h,cod_mg_l\n0,-5", "feed.csv:2: 'cod_mg_l' is -5")]
    [InlineData("time_h,COD (g/L)\n0,0.4", "Give it in mg/L")]
    [InlineData("time_h,flow\n0,1", "has none of the columns")]
    public void A_bad_feed_table_is_named(string csv, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Build("kuba-a2", $"feed.file={folder.Write("feed.csv", csv)}")).Message);
}
