using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Storage;

namespace NanoBioP.Core.Safety;

/// <summary>What bars outputs outright: the emergency stop, the level switches, and pumps locked out for having no effect.</summary>
internal sealed class Trips(Board board, IPins pins, Ledger ledger, Alarms alarms)
{
    private const int Everything = -1;

    /// <summary>Set by the emergency stop, and stays set until <see cref="Reset"/>.</summary>
    public bool IsHalted;
    public int LockedOut;

    private bool _pressed;
    private bool _tooFull;
    private bool _tooEmpty;
    private bool _wasClear;

    public int Barred => IsHalted ? Everything : _wasClear ? LockedOut : LockedOut | LevelBarred;

    // A dry heater burns out.
    private int LevelBarred => (_tooFull ? ledger.Inflows : 0) | (_tooEmpty ? ledger.Outflows | (1 << Output.Heater) : 0);

    public void Sense()
    {
        bool pressed = board.EmergencyStopPin != Board.NoPin && pins.Read(board.EmergencyStopPin);
        bool tooFull = board.LevelHighPin != Board.NoPin && pins.Read(board.LevelHighPin);
        bool tooEmpty = board.LevelLowPin != Board.NoPin && pins.Read(board.LevelLowPin);
        if (_wasClear && !(pressed || tooFull || tooEmpty))
            return;

        _wasClear = !(pressed || tooFull || tooEmpty);
        alarms.Set(Alarm.EmergencyStop, 0, _pressed = pressed);
        alarms.Set(Alarm.LevelHigh, 0, _tooFull = tooFull);
        alarms.Set(Alarm.LevelLow, 0, _tooEmpty = tooEmpty);
        IsHalted |= pressed;
    }

    /// <summary>False while the button is still pressed.</summary>
    public bool Reset()
    {
        IsHalted = _pressed;
        return !IsHalted;
    }

    public void LockOut(int pump, bool locked)
    {
        LockedOut = locked ? LockedOut | (1 << pump) : LockedOut & ~(1 << pump);
        alarms.Set(Alarm.NoEffect, pump, locked);
    }

    public string? Objection(int output) =>
        IsHalted ? "the emergency stop holds everything off; release it and resume"
        : Output.IsIn(output, LockedOut) ? "it had no effect; send refilled once that is mended"
        : Output.IsIn(output, LevelBarred) ? "a level switch has tripped"
        : null;

    public void Save(Packer packer)
    {
        packer.Put(IsHalted);
        packer.Put(LockedOut);
    }

    public void Restore(Unpacker saved)
    {
        IsHalted = saved.Flag();
        LockedOut = saved.Int();
    }
}
