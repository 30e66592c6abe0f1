using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Faults;
using NanoBioP.SimHost.Rig.Probes;
using static NanoBioP.Tests.Rig.Benches;

namespace NanoBioP.Tests.Rig;

/// <summary>Guided calibration from end to end: commands, drivers, chips and probes that are truly off.</summary>
public class CalibrationTests
{
    [Theory]
    [InlineData(Ezo)]
    [InlineData(Analog)]
    public void Three_buffers_correct_the_ph_and_that_survives_a_power_cut(string board)
    {
        var bench = Kuba(board, "probes.ph.offset=0.3", "probes.ph.slope=0.92");
        bench.Rack.Clock.UtcAtStartS = 1_800_000_000;
        Assert.Equal(4.54, ReadingIn(bench, Measurand.Ph, 4), 0.02);

        Assert.Null(Step(bench, "ph", "begin"));
        double dosedMl = bench.Plant.DeliveredMl("acid") + bench.Plant.DeliveredMl("base");
        Point(bench, Measurand.Ph, "mid", 7);
        Point(bench, Measurand.Ph, "low", 4);
        Point(bench, Measurand.Ph, "high", 10);
        Assert.Equal(dosedMl, bench.Plant.DeliveredMl("acid") + bench.Plant.DeliveredMl("base"), 1e-9);
        Assert.Null(Step(bench, "ph", "finish"));

        CutPower(bench);
        Assert.Equal(5, ReadingIn(bench, Measurand.Ph, 5), 0.025);
        Assert.Equal(9, ReadingIn(bench, Measurand.Ph, 9), 0.025);
        var kept = Assert.Single(bench.State.Calibrations);
        Assert.Equal(7.3, kept.Raw[0] / 1000.0, 0.02);
        Assert.InRange(kept.UtcSeconds, 1_800_000_000, 1_800_003_600);
    }

    [Theory]
    [InlineData(Ezo)]
    [InlineData(Analog)]
    public void A_worn_ph_probe_is_refused(string board)
    {
        var bench = Kuba(board, "probes.ph.slope=0.7").After(Minute);
        var events = bench.Events();
        Step(bench, "ph", "begin");
        Point(bench, Measurand.Ph, "mid", 7);
        Point(bench, Measurand.Ph, "low", 4);

        Assert.Contains(events, happening => happening.Kind == "calibration" && happening.Detail.Contains("refused: the slope is"));
        Assert.Contains("not complete", Step(bench, "ph", "finish"));
    }

    [Theory]
    [InlineData(Ezo)]
    [InlineData(Analog)]
    public void One_standard_corrects_the_redox(string board)
    {
        var bench = Kuba(board, "probes.orp.offset=-40").After(Minute);
        Step(bench, "orp", "begin");
        Point(bench, Measurand.Orp, "standard", 225);
        Assert.Null(Step(bench, "orp", "finish"));

        CutPower(bench);
        Assert.Equal(-100, ReadingIn(bench, Measurand.Orp, -100), 5.0);
    }

    [Theory]
    [InlineData(Ezo)]
    [InlineData(Analog)]
    public void Air_and_a_zero_solution_correct_the_oxygen(string board)
    {
        var bench = Kuba(board, "probes.do.offset=0.3", "probes.do.slope=0.8").After(Minute);
        Step(bench, "do", "begin");
        Point(bench, Measurand.Do, "air", OxygenResponse.SaturationMgL(20));
        Point(bench, Measurand.Do, "zero", 0);
        Assert.Null(Step(bench, "do", "finish"));

        CutPower(bench);
        Assert.Equal(1, ReadingIn(bench, Measurand.Do, 1), 0.08);
        Assert.Equal(7, ReadingIn(bench, Measurand.Do, 7), 0.08);
    }

    [Fact]
    public void A_pump_that_runs_slow_doses_true_once_it_is_calibrated()
    {
        var bench = Kuba(null, "pump.nitrate.flow_ml_min=0.9").After(Minute);
        Assert.Null(bench.Order("'do':'calibrate','pump':'nitrate','step':'run','seconds':300"));
        double measuredMl = bench.After(6 * Minute).Plant.DeliveredMl("nitrate");
        Assert.Equal(4.5, measuredMl, 0.01);
        Assert.Null(bench.Order($"'do':'calibrate','pump':'nitrate','step':'finish','measured_ml':{measuredMl:0.00}"));

        CutPower(bench);
        bench.RunCycles(1);
        Assert.Equal(105, bench.Plant.DeliveredMl("nitrate") - measuredMl, 1.05);
    }

    private static string Step(Bench bench, string probe, string step, string more = "") =>
        bench.Order($"'do':'calibrate','probe':'{probe}','step':'{step}'{more}");

    // The command is sent as the probe goes in, so it is the firmware that must wait for a steady reading.
    private static void Point(Bench bench, Measurand measurand, string step, double value)
    {
        bench.Rack.Probes[measurand].PutIn(value);
        Assert.Null(Step(bench, ProbeKind.Name((int)measurand), step, measurand == Measurand.Do ? "" : $",'value':{value}"));
        Assert.True(bench.State.Calibrating.Busy);
        while (bench.State.Calibrating.Busy)
            bench.Step();
    }

    private static double ReadingIn(Bench bench, Measurand measurand, double value)
    {
        bench.Rack.Probes[measurand].PutIn(value);
        return bench.After(3 * Minute).Measured(measurand);
    }

    private static void CutPower(Bench bench)
    {
        bench.Inject(new Fault(FaultKind.PowerCut) { ForMs = Second });
        Assert.Equal(2, bench.After(5 * Second).State.Boot);
    }
}
