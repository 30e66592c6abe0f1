using System.Numerics;
using NanoBioP.Core.Recipes;

namespace NanoBioP.SimHost.Rig.Electronics;

/// <summary>
/// A board's relays, and the heartbeat circuit that feeds their loads. A set of outputs is a mask by the board's output
/// names.
/// </summary>
internal sealed class Relays(Board board)
{
    /// <summary>How long the circuit in boards/README.md passes power after the pin's last edge.</summary>
    public const int HeartbeatHoldMs = 3300;

    private readonly int activeLow = board.Wires.Select((wire, output) => wire is { ActiveLow: true } ? 1 << output : 0).Sum();
    private bool hasPower;
    private int welded;

    /// <summary>Raised for each load that starts or stops.</summary>
    public event Action<int, bool>? Switched;

    /// <summary>The relays whose inputs are at their on level.</summary>
    public int Commanded { get; private set; }

    /// <summary>The loads that run.</summary>
    public int On { get; private set; }

    /// <summary>When the heartbeat circuit will open, unless the pin moves first.</summary>
    public long PowerEndsAtMs { get; private set; } = long.MaxValue;

    public int Welded
    {
        set
        {
            welded = value;
            Settle();
        }
    }

    /// <summary>Sets the inputs of some relays at once: high for those that are in both masks, and low for the rest.</summary>
    public void Drive(int outputs, int high)
    {
        Commanded = Commanded & ~outputs | (high ^ activeLow) & outputs;
        Settle();
    }

    public void Beat(long nowMs)
    {
        (hasPower, PowerEndsAtMs) = (true, nowMs + HeartbeatHoldMs);
        Settle();
    }

    public void LosePower()
    {
        (hasPower, PowerEndsAtMs) = (false, long.MaxValue);
        Settle();
    }

    /// <summary>Pull resistors hold each input at its off level until the firmware drives it.</summary>
    public void Release()
    {
        Commanded = 0;
        Settle();
    }

    public void PowerUp()
    {
        hasPower = board.HeartbeatPin == Board.NoPin;
        Settle();
    }

    private void Settle()
    {
        int before = On;
        On = hasPower ? Commanded | welded : 0;
        for (int changed = On ^ before; changed != 0; changed &= changed - 1)
        {
            int output = BitOperations.TrailingZeroCount(changed);
            Switched?.Invoke(output, Output.IsIn(output, On));
        }
    }
}
