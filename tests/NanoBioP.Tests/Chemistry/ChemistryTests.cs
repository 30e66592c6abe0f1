using CsCheck;
using NanoBioP.SimHost.Chemistry;

namespace NanoBioP.Tests.Chemistry;

public class ChemistryTests
{
    [Theory]
    [InlineData(0, 0, 0, 0, 0, 7.00)] // water
    [InlineData(-10, 0, 0, 0, 0, 2.00)] // hydrochloric acid
    [InlineData(1, 0, 0, 0, 0, 11.00)] // caustic soda
    [InlineData(0, 0, 100, 0, 0, 2.88)] // acetic acid
    [InlineData(-100, 100, 0, 0, 0, 5.12)] // ammonium chloride
    [InlineData(100, 0, 0, 100, 0, 8.34)] // sodium bicarbonate
    [InlineData(15, 0, 0, 0, 10, 7.21)] // equal parts of the two sodium phosphates
    public void Textbook_solutions_have_their_pH(double ions, double ammonium, double acetate, double carbonate, double phosphate, double ph) =>
        Assert.Equal(ph, AcidBase.Ph(new AcidBase(25).Solve(new(ions, ammonium, acetate, carbonate, phosphate), AcidBase.Protons(7))), 0.01);

    [Fact]
    public void The_pH_is_found_from_any_guess()
    {
        var total = Gen.OneOf(Gen.Const(0.0), Gen.Double[0, 1000]);
        Gen.Select(total.Array[4], Gen.Double[1, 13], Gen.Double[0, 14], Gen.Double[0, 60]).Sample((totals, ph, guess, celsius) =>
        {
            var acids = new AcidBase(celsius);
            var solutes = new Solutes(0, totals[0], totals[1], totals[2], totals[3]);
            solutes = solutes with { StrongIons = -acids.NetCharge(solutes, AcidBase.Protons(ph)).Charge };

            Assert.Equal(ph, AcidBase.Ph(acids.Solve(solutes, AcidBase.Protons(guess))), 1e-5);
        }, iter: 5000, threads: 1);
    }

    [Theory]
    [InlineData(10, 11.29)]
    [InlineData(20, 9.09)]
    [InlineData(30, 7.56)]
    public void Oxygen_saturation_follows_the_standard_table(double celsius, double mgL) =>
        Assert.Equal(mgL, new GasTransfer(celsius).OxygenSaturationMgL, 0.01);

    [Fact]
    public void Each_redox_shape_has_a_plateau_and_a_knee()
    {
        Assert.All(Redox.Shapes, shape =>
        {
            double Mv(double oxygen, double nitrate) => shape.SteadyMv(oxygen, nitrate, 0, 7);

            Assert.InRange(Mv(2, 5) - Mv(0, 5), 80, 250);
            Assert.InRange(Mv(0, 6) - Mv(0, 5), 0, 10);
            Assert.InRange(Mv(0, 1) - Mv(0, 0), 60, 200);
        });
    }
}
