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
    private readonly bool _isFirstBoot;
    private int _recentOutputs;

    public ControlStep(Reactor reactor, TwinFile file, Unpacker? saved, IClock clock, IOutbox outbox)
    {
        _reactor = reactor;
        _now = reactor.Now;
        _outbox = outbox;
        _conductor = new Conductor(reactor);
        WriteAllowance allowance = Checkpoints.NewAllowance();
        var orders = new Orders(reactor, _conductor, allowance);
        _desk = new CommandDesk(reactor.Journal, orders, new Calibrator(reactor, orders, clock));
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

    /// <summary>Probes and loops run on the second; the steps in between only stop pumps on time. Returns the longest wait until the next.</summary>
    public long Run(long elapsedMs, bool onTheSecond, Command? command)
    {
        Reactor reactor = _reactor;
        _now.TimeMs += elapsedMs;
        reactor.Guard.Account(elapsedMs);
        reactor.Trips.Sense();
        _recentOutputs |= _now.Outputs;
        if (onTheSecond)
        {
            reactor.Sense(_recentOutputs);
            _recentOutputs = 0;
            reactor.Estimator.Step();
        }

        _conductor.Advance(elapsedMs);
        _desk.Calibrator.Step();
        if (command != null)
            _outbox.Post(_desk.Answer(command));
        if (onTheSecond)
            reactor.Loops.Step();

        int wanted = reactor.Overrides.Apply(reactor.Loops.Wanted | reactor.Doser.Wanted(), _now.TimeMs);
        long waitMs = reactor.Guard.Drive(wanted);
        if (waitMs != long.MaxValue && reactor.Doser.NextStopMs < waitMs)
            waitMs = reactor.Doser.NextStopMs;

        // The write comes last, so that it never delays a pump's stop.
        if (_checkpoints.Step(elapsedMs, onTheSecond))
            waitMs = 1;
        _reporter.Step();

        long phaseMs = _conductor.MsUntilPhaseEnd;
        return phaseMs < waitMs ? phaseMs : waitMs;
    }
}
