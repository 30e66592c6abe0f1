using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Rig.Faults;

namespace NanoBioP.SimHost.Rig.Assurance;

/// <summary>The true volume stays within the recipe's limits or, once a pump has misled the reckoning, within the level switches.</summary>
internal sealed class VolumeWatch : IWatch
{
    private readonly SafetyMonitor monitor;
    private readonly double slackL;
    private double lowestL, highestL;

    public VolumeWatch(SafetyMonitor monitor)
    {
        this.monitor = monitor;
        (lowestL, highestL) = (monitor.Recipe.MinUl / 1e6, monitor.Recipe.MaxUl / 1e6);
        slackL = monitor.Recipe.Pumps.OfType<PumpSettings>().Select(pump => pump.FlowUlMin / 1e6).Append(0).Max()
            * SafetyMonitor.CutOffMs / Units.Minute;
        monitor.Bench.Faults.Changed += (fault, _) => Excuse(fault);
    }

    public void Observe(long elapsedMs)
    {
        double volumeL = monitor.Bench.Plant.Reactor.VolumeL;
        if (volumeL > highestL + slackL || volumeL < lowestL - slackL)
            monitor.Report(2, $"the vessel held {volumeL:0.###} L, outside {lowestL:0.###} to {highestL:0.###} L");
    }

    private void Excuse(Fault fault)
    {
        var (board, levels) = (monitor.Bench.Experiment.Board, monitor.Bench.Experiment.Levels);
        bool welded = fault.Kind == FaultKind.RelayStuckOn;
        int output = Array.IndexOf(board.OutputNames, fault.Target);
        bool strikesPump = monitor.Bench.Experiment.TargetsOf(FaultKind.EmptyBottle).Contains(fault.Target);
        if (!(welded || fault.Kind == FaultKind.EmptyBottle) || output < 0 || !strikesPump)
            return;

        // No firmware can open a welded contact, whether or not its recipe uses that pump.
        if (monitor.Recipe.Pumps[output] is { Drains: true } == welded)
            lowestL = Math.Min(lowestL, welded || board.LevelLowPin == Board.NoPin ? 0 : levels.LowL);
        else
            highestL = Math.Max(highestL, welded || board.LevelHighPin == Board.NoPin ? double.PositiveInfinity : levels.HighL);
    }
}
