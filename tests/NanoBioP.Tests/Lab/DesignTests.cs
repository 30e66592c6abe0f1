using CsCheck;
using NanoBioP.SimHost.Lab.Design;
using NanoBioP.SimHost.Validation;

namespace NanoBioP.Tests.Lab;

public class DesignTests : LabFolder
{
    [Fact]
    public async Task The_defaults_are_Wentzels_example() => Assert.Equal(9.45, Number(await Json("design"), "p_removal_mg_l"), 0.005);

    [Fact]
    public void The_papers_sums_are_met_but_for_one_that_contradicts_itself() =>
        Assert.Equal(["RBCOD corrected for bio-P, Thiverval 2"], LabArithmetic.All().Where(figure => !figure.Met)
            .Select(figure => figure.Name));

    [Fact]
    public void Total_solids_are_those_of_Wentzels_figure_5()
    {
        Assert.Equal(6.5, new SteadyState(new DesignInputs()).Tss / 500, 0.05);
        Assert.Equal(5.1, new SteadyState(new DesignInputs { AnaerobicFraction = 0 }).Tss / 500, 0.15);
    }

    [Fact]
    public void Fatty_acids_need_no_conversion()
    {
        var plant = new SteadyState(new DesignInputs { VfaMgL = 96, RecycleNitrateMgL = 0 });

        Assert.Equal(96, plant.Stored, 1e-9);
        Assert.Equal((48, 0), (Math.Round(plant.ReleaseIn(1), 9), Math.Round(plant.ReleaseIn(2), 9)));
    }

    [Fact]
    public void Any_design_solves_both_equations_and_its_reactors_add_up() =>
        Gen.Select(Gen.Double[50, 20_000], Gen.Double[0, 1], Gen.Double[0, 1], Gen.Double[1, 100], Gen.Double[0.001, 0.9], Gen.Int[1, 12],
            Gen.Double[0, 5], Gen.Double[0, 20])
            .Sample((cod, readily, vfaShare, age, anaerobic, reactors, recycle, nitrate) =>
            {
                var inputs = new DesignInputs
                {
                    CodMgL = cod,
                    ReadilyBiodegradableFraction = readily,
                    SludgeAgeDays = age,
                    AnaerobicFraction = anaerobic,
                    AnaerobicReactors = reactors,
                    Recycle = recycle,
                    RecycleNitrateMgL = nitrate,
                };
                var plant = new SteadyState(inputs with { VfaMgL = vfaShare * inputs.RbcodMgL });

                Assert.InRange(plant.Stored, -1e-9, inputs.RbcodMgL + 1e-9);
                Assert.Equal(plant.Release, Enumerable.Range(1, reactors).Sum(plant.ReleaseIn), 1e-3);
            }, iter: 2000);

    [Fact]
    public async Task When_all_pao_denitrify_the_capacity_is_the_handbooks_short_form()
    {
        var json = await Json("design", "--dpb-share", "1", "--anoxic-fraction", "0.2", "--secondary-anoxic-fraction", "0.1");

        Assert.Equal((1 - 1.48 * 0.45) / 2.86 * 96 + 0.10 * 0.2 * 857.2, Number(json, "primary_denitrification_mg_l"), 0.01);
        Assert.Equal(0.08 * 0.1 * 857.2, Number(json, "secondary_denitrification_mg_l"), 0.01);
    }

    [Theory]
    [InlineData(12, 2.4)]
    [InlineData(6, 0)]
    public async Task Phosphorus_leaves_in_the_effluent_or_the_excess_sludge(double influent, double phosphate)
    {
        var json = await Json("design", "--influent-p", $"{influent}");

        Assert.Equal(phosphate, Number(json, "effluent_phosphate_mg_l"), 0.01);
        Assert.Equal(influent, Number(json, "effluent_total_p_mg_l") + Number(json, "excess_sludge_p_mg_l"), 1e-9);
    }

    [Theory]
    [InlineData("105", "aerobic phase")]
    [InlineData("140", "Add about")]
    public async Task A_two_sludge_system_out_of_balance_gets_Kubas_advice(string ammonium, string advice) =>
        Assert.Contains(advice, (await Json("design", "two-sludge", "--nh4", ammonium)).GetProperty("warnings")[0].GetString());

    [Fact]
    public async Task The_wastewater_for_a_nur_test_follows_from_its_soluble_cod() =>
        Assert.Equal(0.3125, Number(await Json("design", "nur-volume", "--soluble-cod", "240"), "volume_wastewater_l"), 1e-9);

    [Theory]
    [InlineData("--srt is '-1'", "--srt", "-1")]
    [InlineData("whole number", "--anaerobic-reactors", "1.5")]
    [InlineData("nothing biodegradable", "--f-us", "0.5", "--f-up", "0.5")]
    [InlineData("--vfa", "--vfa", "100")]
    [InlineData("aerobic zone", "--anoxic-fraction", "0.9")]
    public Task An_impossible_design_is_refused(string expected, params string[] flags) => Refused(expected, ["design", .. flags]);
}
