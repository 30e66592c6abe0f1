using System.Collections.Concurrent;
using System.Text;
using NanoBioP.Core;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sequencing;
using NanoBioP.SimHost.Rig.Electronics;
using NanoBioP.SimHost.Rig.Faults;
using NanoBioP.SimHost.Rig.Links;
using NanoBioP.SimHost.Rig.Plants;

namespace NanoBioP.SimHost.Rig;

/// <summary>
/// The firmware and the plant in lockstep: time moves to when the firmware is next due, and stands still while it steps.
/// One thread runs a bench. Others may call <see cref="Post"/>, <see cref="Send"/>, <see cref="Inject"/> and <see cref="ClearFaults"/>.
/// </summary>
internal sealed class Bench : IOutbox
{
    private const int PowerlessStepMs = Units.Second;

    /// <summary>How long a run goes on once nothing is left that could move it, so that its records show the aftermath.</summary>
    private const int AftermathMs = 10 * Units.Minute;

    private readonly ConcurrentQueue<Action> posted = new();
    private readonly Queue<ScheduledCommand> scheduled;
    private readonly Postbox commands = new();
    private readonly CycleMeter meter;
    private readonly IFirmware firmware;
    private readonly long longestPhaseMs;
    private Uplink? uplink;
    private long dueMs, lastChangeMs;

    public Bench(Experiment experiment, int seed = 1, IFirmware? firmware = null)
    {
        this.firmware = firmware ?? new LocalFirmware();
        Experiment = experiment;
        Plant = new Plant(experiment.Scenario.Plant, seed);
        Rack = new Rack(experiment.Board, Plant, experiment.Probes, experiment.Levels, seed);
        Rack.Flash.Files[BoardReader.FileName] = Encoding.UTF8.GetBytes(experiment.BoardText);
        Rack.Flash.Files[RecipeReader.FileName] = Encoding.UTF8.GetBytes(experiment.RecipeText);
        Faults = new FaultSchedule(Rack, Plant, experiment.Board.OutputNames);
        foreach (var fault in experiment.Faults)
            Faults.Add(fault);
        scheduled = new Queue<ScheduledCommand>(experiment.Commands);
        meter = new CycleMeter(Plant, Rack, result => CycleEnded?.Invoke(result));
        longestPhaseMs = experiment.Recipe.Phases.Max(phase => phase.DurationMs);
    }

    public event Action? Stepped;

    /// <summary>Everything the firmware says: telemetry, events, its state and replies.</summary>
    public event Action<Message>? Posted;

    public event Action<Telemetry>? Reported;

    public event Action<Event>? Logged;

    /// <summary>Raised before the event that starts the next cycle is.</summary>
    public event Action<CycleResult>? CycleEnded;

    public Experiment Experiment { get; }

    public Plant Plant { get; }

    public Rack Rack { get; }

    public FaultSchedule Faults { get; }

    public Controller? Controller => firmware.Controller;

    public long NowMs => Rack.Clock.WorldMs;

    public bool HasPower { get; private set; }

    /// <summary>The firmware's last word on itself.</summary>
    public State? State { get; private set; }

    public int Cycle => meter.Cycle;

    public string Phase => meter.PhaseName;

    public int CyclesDone => meter.CyclesDone;

    public IReadOnlyList<Fault> ActiveFaults => Faults.Active;

    /// <summary>
    /// No cycle can end any more: the firmware is finished, stopped, held or waiting, and nothing is to come that could change
    /// that.
    /// </summary>
    public bool IsFinished => NowMs - lastChangeMs > AftermathMs
        && (State?.Mode != Mode.Running || NowMs - lastChangeMs > longestPhaseMs + Units.Day)
        && scheduled.Count == 0 && Faults.NextChangeMs == long.MaxValue && uplink is null;

    public static List<CycleResult> Simulate(Experiment experiment, int seed, int cycles, CancellationToken cancel = default)
    {
        var bench = new Bench(experiment, seed);
        List<CycleResult> results = [];
        bench.CycleEnded += results.Add;
        bench.RunCycles(cycles, cancel: cancel);
        cancel.ThrowIfCancellationRequested();
        return results;
    }

    /// <summary>Puts the reactor on a broker. Call it before the first step.</summary>
    public void Connect(IBrokerLink link, string device) => uplink = new Uplink(link, device, Rack);

    public void Post(Action action) => posted.Enqueue(action);

    /// <summary>Delivers a command as the broker would. A board without power misses it.</summary>
    public void Send(string json) => Post(() => commands.Hold(json));

    public void Inject(Fault fault) => Post(() => Faults.Add(fault));

    public void ClearFaults() => Post(Faults.Clear);

    /// <summary>Returns when this many cycles have ended in all, when no more can, or when cancelled.</summary>
    public void RunCycles(int cycles, Pace? pace = null, CancellationToken cancel = default)
    {
        while (CyclesDone < cycles && !cancel.IsCancellationRequested && (!IsFinished || !posted.IsEmpty))
        {
            pace?.WaitUntil(dueMs, cancel);
            Step();
        }
    }

    public void RunFor(long durationMs)
    {
        for (long endMs = NowMs + durationMs; NowMs < endMs;)
            Step();
    }

    /// <summary>Moves on to the next thing that is due, which is at most a second away.</summary>
    public void Step()
    {
        while (!posted.IsEmpty && posted.TryDequeue(out var action))
        {
            action();
            lastChangeMs = NowMs;
        }

        Rack.AdvanceTo(Math.Max(NowMs, Math.Min(dueMs, Faults.NextChangeMs)));
        if (Faults.NextChangeMs <= NowMs)
        {
            Faults.Update();
            lastChangeMs = NowMs;
        }

        for (; scheduled.TryPeek(out var command) && command.AtMs <= NowMs; lastChangeMs = NowMs)
            commands.Hold(scheduled.Dequeue().Json);

        if (Faults.PowerIsCut)
            StayDark();
        else if (dueMs <= NowMs || !HasPower)
            StepFirmware();
        Stepped?.Invoke();
    }

    void IOutbox.Post(Message message)
    {
        switch (message)
        {
            case Telemetry telemetry:
                meter.Take(telemetry, State);
                Reported?.Invoke(telemetry);
                break;
            case Event happening:
                lastChangeMs = happening.Kind is "phase" or "mode" ? NowMs : lastChangeMs;
                meter.Take(happening);
                Logged?.Invoke(happening);
                break;
            case State state:
                State = state;
                break;
        }

        Posted?.Invoke(message);
        uplink?.Post(message);
    }

    private void StepFirmware()
    {
        try
        {
            if (!HasPower)
                Boot();
            commands.Deliver(this, listening: uplink is not null);
            dueMs = Rack.Clock.BootedAtMs + firmware.Step();
            uplink?.Step(Faults.BrokerIsLost);
        }
        catch (PowerCutException cut)
        {
            Faults.Add(new Fault(FaultKind.PowerCut) { ForMs = cut.OffForMs });
            StayDark();
        }
    }

    private void Boot()
    {
        HasPower = true;
        Rack.PowerUp();
        var inbox = commands.Boot(Rack.Clock);
        uplink?.Boot(inbox);
        firmware.Boot(Rack.Ports, inbox, this);
        inbox.Board = firmware.Controller?.Board;
    }

    private void StayDark()
    {
        if (HasPower)
        {
            HasPower = false;
            Rack.PowerDown();
            firmware.LosePower();
            uplink?.Drop();
        }

        commands.Forget();
        dueMs = NowMs + PowerlessStepMs;
    }
}
