using NanoBioP.Core.Drivers;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Link;

/// <summary>A board's own relays while its reactor is simulated: off, with no heartbeat, unless the profile has them follow.</summary>
internal sealed class RealRelays(Board board, Hardware real)
{
    private readonly Relays _relays = new(board, real.Pins, real.I2c);
    private bool _heartbeat;

    public void Follow(int outputs)
    {
        if (!board.Link!.DrivesRelays)
            return;

        // The controller sees only the simulated button.
        bool halted = board.EmergencyStopPin != Board.NoPin && real.Pins.Read(board.EmergencyStopPin);
        if (_relays.Drive(halted ? 0 : outputs, false) && board.HeartbeatPin != Board.NoPin)
            real.Pins.Write(board.HeartbeatPin, _heartbeat = !_heartbeat);
    }

    public void SwitchOff() => _relays.Drive(0, true);
}
