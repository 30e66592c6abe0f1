using NanoBioP.Core.Control;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Safety;
using NanoBioP.Core.Sequencing;
using NanoBioP.Core.Storage;

namespace NanoBioP.Core.Operation;

/// <summary>One step of a reactor whose files are in order: sense, estimate, sequence, control, guard, drive, record.</summary>
internal sealed class ControlStep
{
    private readonly Reactor _reactor;
    private readonly Situation _now;
    private readonly Conductor _conductor;
    private readonly CommandDesk _desk;
    private readonly Checkpoints _checkpoints;
    private readonly Reporter _reporter;
    private readonly IOutbox _outbox;
    private readonly IPins _pins;
    private readonly int _heartbeatPin;
    private readonly bool _isFirstBoot;
    private int _recentOutputs;
    private bool _heartbeat;

    public ControlStep(Reactor reactor, TwinFile file, Unpacker? saved, Hardware hardware, IOutbox outbox)
    {
        _reactor = reactor;
        _now = reactor.Now;
        _outbox = outbox;
        _pins = hardware.Pins;
        _heartbeatPin = reactor.Board.HeartbeatPin;
        _conductor = new Conductor(reactor);
        WriteAllowance allowance = Checkpoints.NewAllowance();
        var orders = new Orders(reactor, _conductor, allowance);
        _desk = new CommandDesk(reactor.Journal, orders, new Calibrator(reactor, orders, hardware.Clock));
        _checkpoints = new Checkpoints(reactor, _conductor, _desk, file, allowance);
        _reporter = new Reporter(reactor, _desk.Calibrator, outbox);

        allowance.Fill();
        reactor.Ledger.SetVolume(reactor.Recipe.StartUl);
        if (saved != null)
            _checkpoints.Restore(saved);
        _now.Boot++;
        _isFirstBoot = saved == null && !file.IsLost;
        if (file.IsLost)
            reactor.Alarms.Raise(Alarm.CheckpointLost);
    }

    public void Begin()
    {
        _reactor.Journal.Event("boot", _reactor.Board.Name, _now.Boot * (long)Units.Milli, _reactor.Recipe.Name);
        _conductor.AfterBoot(_isFirstBoot);
    }

    /// <summary>
    /// Probes and loops run on the second; the steps in between only stop pumps on time. Returns the wait until the next step,
    /// from 1 to <paramref name="waitMs"/>.
    /// </summary>
    public long Run(long elapsedMs, bool onTheSecond, Command? command, long waitMs)
    {
        Reactor reactor = _reactor;
        Situation now = _now;
        Guard guard = reactor.Guard;
        long nowMs = now.TimeMs += elapsedMs;
        int outputs = now.Outputs;
        if (outputs >> Output.Feed != 0)
            guard.Account(elapsedMs);
        while (nowMs >= reactor.Ledger.NextDayStepMs)
            reactor.Ledger.StartDayStep();

        reactor.Trips.Sense();
        if (onTheSecond)
        {
            if (reactor.Probes.Sense(nowMs, _recentOutputs | outputs))
                reactor.AlarmOnProbes();
            reactor.Estimator.Step();
        }
        _recentOutputs = onTheSecond ? 0 : _recentOutputs | outputs;

        _conductor.Advance(elapsedMs);
        if (_desk.Calibrator.IsOpen)
            _desk.Calibrator.Step();
        if (command != null)
            _outbox.Post(_desk.Answer(command));

        Doser doser = reactor.Doser;
        int wanted = onTheSecond ? reactor.Loops.Step(nowMs) : reactor.Loops.Wanted();
        if (doser.Busy != 0)
            wanted |= doser.Wanted();
        if (reactor.Overrides.Forced != 0)
            wanted = reactor.Overrides.Apply(wanted, nowMs);

        long pumpMs = guard.Drive(wanted, nowMs);
        if (pumpMs != Interlock.ForEver)
            waitMs = Sooner(waitMs, pumpMs < doser.NextStopMs ? pumpMs : doser.NextStopMs);
        if (now.PhaseEndMs - now.PhaseElapsedMs < waitMs && _conductor.TimerRuns)
            waitMs = Sooner(waitMs, now.PhaseEndMs - now.PhaseElapsedMs);

        // The write comes last, so that it never delays a pump's stop.
        if (_checkpoints.Step(nowMs, elapsedMs, onTheSecond))
            waitMs = 1;
        if (nowMs >= _reporter.DueMs || reactor.Journal.StateChanged)
            _reporter.Step(nowMs);
        if (onTheSecond && _heartbeatPin != Board.NoPin && !guard.InDoubt)
            _pins.Write(_heartbeatPin, _heartbeat = !_heartbeat);
        return waitMs;
    }

    private static long Sooner(long waitMs, long otherMs) => otherMs >= waitMs ? waitMs : otherMs > 0 ? otherMs : 1;
}
