using NanoBioP.SimHost.Biology;

namespace NanoBioP.Tests.Biology;

public class Asm2dTests
{
    private static readonly ProcessModel Model = Models.Create("asm2d");
    private static readonly double[][] Course = Reference.Rows("batch1_anaerobic_aerobic", skipColumns: 2);

    [Fact]
    public void Rates_and_derivatives_match_DTU_Lund_to_1e_10()
    {
        double[][] states = Reference.Rows("states", 1), rates = Reference.Rows("rates", 1), derivatives = Reference.Rows("derivatives", 1);
        Assert.Equal(6, states.Length);
        foreach (var (state, expectedRates, expectedChange) in states.Zip(rates, derivatives))
        {
            double[] ours = new double[21], change = new double[Model.Matrix.Width];
            Model.KineticsAt(20)(state, 7, ours);
            Model.Matrix.Multiply(ours, change);

            Assert.All(expectedRates.Zip(ours).Concat(expectedChange.Zip(change)),
                pair => Assert.Equal(pair.First, pair.Second, 1e-10 * Math.Abs(pair.First)));
        }
    }

    [Fact]
    public void Every_parameter_matches_at_20_and_10_degrees()
    {
        string[][] rows = [.. Reference.Lines("parameters").Skip(1).Select(line => line.Split(','))];
        var cold = Model.Parameters.At(10);

        Assert.Equal(rows.Select(row => row[0]).Order(), Model.Parameters.All.Select(p => p.Name).Order());
        Assert.All(rows, row => Assert.Equal(Reference.Number(row[1]), Model.Parameters[row[0]]));
        Assert.All(rows, row => Assert.Equal(Reference.Number(row[2]), cold[row[0]], 1e-12));
    }

    [Theory]
    [InlineData(1e-9, 1e-7)]
    [InlineData(1e-6, 1e-5)]
    public void The_batch_matches_DTU_Lund(double relativeTolerance, double allowedMgL)
    {
        var batch = new Batch(Model, Course[0]) { RelativeTolerance = relativeTolerance };
        for (int row = 1; row < Course.Length; row++)
        {
            if (row == 13)
                batch.Hold("S_O2", 2);
            else
                batch.Run(10);
            Assert.InRange(Reference.LargestDifference(Course[row], batch.State.ToArray()), 0, allowedMgL);
        }
    }

    // Where several groups compete for one pool of nitrite the quickest takes it all, so each limit is taken on its own.
    [Theory]
    [InlineData("mu_NOB", 1000, 1e4, Asm2d.X_MeP)]
    [InlineData("eta_NO2_H", 1000, 0, Asm2d.X_PAO)]
    [InlineData("eta_NO2_PAO", 1e6, 0, Asm2d.X_H)]
    public void With_nitrite_it_approaches_asm2d_as_the_second_step_quickens(string secondStep, double quick, double oxygenMgL, int absent)
    {
        double[] start = [.. Course[12]];
        (start[Asm2d.S_NO3], start[absent]) = (25, 0);
        var plain = Run(Model, start);

        double Distance(double quickness)
        {
            // The two nitrifiers share ASM2d's yield, and so its biomass. Sin's eq. 3 counts only the first step's electrons.
            var model = Models.Create("asm2d-no2", new Dictionary<string, double>
            {
                [secondStep] = quickness,
                ["eta_NO3_PAO"] = 0.6 * Asm2dNitrite.FirstStep,
            });
            double[] split = [.. start, 0, start[Asm2d.X_AUT] / 4];
            split[Asm2d.X_AUT] *= 0.75;
            double[] end = Run(model, split);
            end[Asm2d.X_AUT] += end[^1];
            return Reference.LargestDifference(plain, end);
        }

        double[] Run(ProcessModel model, double[] initial)
        {
            var batch = new Batch(model, initial);
            batch.Hold("S_O2", oxygenMgL);
            batch.Run(45);
            return batch.State.ToArray();
        }

        Assert.InRange(Distance(1), 0.25, double.MaxValue);
        Assert.InRange(Distance(Math.Sqrt(quick)), 0, Distance(1) / 3);
        Assert.InRange(Distance(quick), 0, 0.05);
    }

    [Fact]
    public void Nitrite_at_its_constant_halves_aerobic_uptake_and_leaves_anoxic_uptake_alone()
    {
        var model = Models.Create("asm2d-no2");
        double Rate(string process, double oxygen, double nitrite)
        {
            double[] state = [oxygen, .. Course[12][1..], nitrite, 0], rates = new double[model.Processes.Length];
            model.KineticsAt(20)(state, 7, rates);
            return rates[Array.FindIndex(model.Processes, p => p.Name == process)];
        }

        double uninhibited = Rate("aerobic storage of poly-P", 1e9, 0);
        Assert.Equal(0.5, Rate("aerobic storage of poly-P", 1e9, model.Parameters["K_INO2"]) / uninhibited, 1e-9);
        Assert.Equal(0.8 * 20 / 20.5, Rate("storage of poly-P with nitrite", 0, 20) / uninhibited, 1e-9);
    }
}
