using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sequencing;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Faults;
using NanoBioP.SimHost.Rig.Probes;
using NanoBioP.SimHost.Rig.Setup;
using static NanoBioP.Tests.Rig.Benches;

namespace NanoBioP.Tests.Rig;

public class FaultTests
{
    public static TheoryData<string> TeachingScenarios =>
        [.. BuiltIns.Scenarios.Names.Where(name => name.StartsWith("fault-", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(TeachingScenarios))]
    public void A_teaching_scenario_shows_what_it_says_and_would_not_without_its_fault(string name)
    {
        Assert.True(MeetsExpectations(Experiment.Load(name)));
        Assert.False(MeetsExpectations(Experiment.Load(name, ["fault.1.at_h=1000"])));
    }

    [Fact]
    public void Drift_and_offset_add_up_and_end_on_time()
    {
        var bench = Kuba();
        bench.Rack.Probes[Measurand.Orp].PutIn(0);
        bench.Inject(new Fault(FaultKind.ProbeDrift, "orp") { AtMs = 10 * Minute, ForMs = 40 * Minute, Size = 60 });
        bench.Inject(new Fault(FaultKind.ProbeOffset, "orp") { AtMs = 20 * Minute, Size = 100 });

        Assert.Equal(0, bench.After(10 * Minute).Measured(Measurand.Orp), 4.0);
        Assert.Equal(130, bench.After(30 * Minute).Measured(Measurand.Orp), 4.0);
        Assert.Equal(100, bench.After(15 * Minute).Measured(Measurand.Orp), 4.0);
        bench.ClearFaults();
        Assert.Equal(0, bench.After(Minute).Measured(Measurand.Orp), 4.0);
        Assert.Empty(bench.ActiveFaults);
    }

    [Fact]
    public void A_welded_relay_runs_its_pump_until_the_level_switch_raises_the_alarm()
    {
        var bench = Kuba().After(Hour);
        var events = bench.Events();
        bench.Inject(new Fault(FaultKind.RelayStuckOn, "feed") { ForMs = 4 * Minute });
        bench.RunFor(5 * Minute);

        Assert.Equal(1750 + 4 * 180, bench.Plant.DeliveredMl("feed"), 1.0);
        Assert.Contains(events, happening => happening is { Kind: "alarm", Name: "level_high" });
    }

    [Fact]
    public void A_power_cut_stops_everything_and_a_command_sent_meanwhile_is_lost()
    {
        var bench = Kuba().After(Minute);
        bench.Inject(new Fault(FaultKind.PowerCut) { ForMs = Minute });
        bench.RunFor(Second);
        bench.Send("""{"id":"1","do":"hold"}""");

        Assert.Equal((0, false), (bench.After(Second).Rack.Relays.On, bench.HasPower));
        Assert.Null(bench.Controller);
        Assert.Equal((2, Mode.Running), (bench.After(2 * Minute).State.Boot, bench.State.Mode));
    }

    [Fact]
    public void The_emergency_stop_holds_the_reactor_and_the_run_ends_by_itself()
    {
        var bench = Kuba(null, "fault.1.kind=emergency_stop", "fault.1.at_min=5").After(5 * Minute);
        Assert.Equal(0, bench.Rack.Relays.On);

        bench.RunCycles(1);
        Assert.Equal((0, true), (bench.CyclesDone, bench.IsFinished));
    }

    [Fact]
    public void A_run_that_is_held_waits_for_its_scheduled_resume()
    {
        var cycles = Bench.Simulate(
            Experiment.Load("kuba-a2",
                ["command.1.at_h=1", "command.1.send={\"do\":\"hold\"}", "command.2.at_h=3", "command.2.send={\"do\":\"resume\"}"]), 1, 1);

        Assert.Equal(8 * Hour, Assert.Single(cycles).EndMs);
    }

    [Theory]
    [InlineData("clock_jump")]
    [InlineData("broker_lost")]
    public void Neither_the_wall_clock_nor_the_network_changes_the_reactor(string fault)
    {
        CycleResult Run(params string[] overrides) => Bench.Simulate(Experiment.Load("kuba-a2", overrides), 1, 1)[0];

        Assert.Equal(Run(), Run($"fault.1.kind={fault}", "fault.1.at_h=1", "fault.1.for_min=90"));
    }

    [Fact]
    public void A_full_flash_is_noticed()
    {
        var bench = Kuba(null, "fault.1.kind=flash_full", "fault.1.at_min=1");
        var events = bench.Events();
        bench.RunFor(Hour);

        Assert.Contains(events, happening => happening is { Kind: "alarm", Name: "flash_fault" });
        Assert.False(Output.IsIn(Output.Acid, bench.Rack.Relays.On));
    }

    private static bool MeetsExpectations(Experiment experiment)
    {
        var bench = new Bench(experiment);
        var verdicts = experiment.Expectations.Select(expectation => expectation.Watch(bench)).ToList();
        bench.RunCycles(experiment.Scenario.Cycles);
        return verdicts.TrueForAll(verdict => verdict().Met);
    }
}
