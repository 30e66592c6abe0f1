using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Storage;

namespace NanoBioP.Core.Safety;

/// <summary>What bars outputs outright: the emergency stop, the level switches, and pumps locked out for having no effect.</summary>
internal sealed class Trips(Board board, IPins pins, Ledger ledger, Alarms alarms)
{
    private const int Everything = -1;
    private const int Pressed = 1, TooFull = 2, TooEmpty = 4, Unread = 8;

    /// <summary>Set by the emergency stop, and stays set until <see cref="Reset"/>.</summary>
    public bool IsHalted;
    public int LockedOut;

    private readonly int _stopPin = board.EmergencyStopPin, _highPin = board.LevelHighPin, _lowPin = board.LevelLowPin;

    // No state of the inputs, so that the first reading clears what a checkpoint remembered.
    private int _tripped = Unread;

    public int Barred => IsHalted ? Everything : LockedOut | LevelBarred;

    // A dry heater burns out.
    private int LevelBarred =>
        ((_tripped & TooFull) != 0 ? ledger.Inflows : 0) | ((_tripped & TooEmpty) != 0 ? ledger.Outflows | (1 << Output.Heater) : 0);

    /// <summary>True when an input has changed.</summary>
    public bool Sense()
    {
        int tripped = 0;
        if (_stopPin != Board.NoPin && pins.Read(_stopPin))
            tripped |= Pressed;
        if (_highPin != Board.NoPin && pins.Read(_highPin))
            tripped |= TooFull;
        if (_lowPin != Board.NoPin && pins.Read(_lowPin))
            tripped |= TooEmpty;
        if (tripped == _tripped)
            return false;

        _tripped = tripped;
        alarms.Set(Alarm.EmergencyStop, 0, (tripped & Pressed) != 0);
        alarms.Set(Alarm.LevelHigh, 0, (tripped & TooFull) != 0);
        alarms.Set(Alarm.LevelLow, 0, (tripped & TooEmpty) != 0);
        IsHalted |= (tripped & Pressed) != 0;
        return true;
    }

    /// <summary>False while the button is still pressed.</summary>
    public bool Reset()
    {
        IsHalted = (_tripped & Pressed) != 0;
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
