using System.Collections;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Drivers;

/// <summary>A board's relays, whatever their wiring and polarity. Making it switches them all off.</summary>
internal sealed class Relays
{
    private readonly IPins _pins;
    private readonly Wire?[] _wires;
    private readonly Pcf8574?[] _expanderOf;
    private readonly Pcf8574[] _expanders;
    private int _on;

    public Relays(Board board, IPins pins, II2cBus bus)
    {
        _pins = pins;
        _wires = board.Wires;
        _expanderOf = new Pcf8574[_wires.Length];
        var expanders = new ArrayList();
        for (int output = 0; output < _wires.Length; output++)
        {
            if (_wires[output] is not { } wire)
                continue;
            if (wire.Expander == 0)
                pins.Write(wire.Pin, wire.ActiveLow);
            else
                _expanderOf[output] = ExpanderAt(wire.Expander, expanders, bus);
        }

        // An expander keeps its outputs through a reboot of the ESP32.
        _expanders = (Pcf8574[])expanders.ToArray(typeof(Pcf8574));
        if (board.SdaPin != Board.NoPin)
            bus.Open(board.SdaPin, board.SclPin);
        Drive(0, true);
    }

    /// <summary>False if an expander did not answer, so that its relays are in doubt.</summary>
    public bool Drive(int on, bool refresh)
    {
        for (int output = 0, changed = on ^ _on; changed != 0; output++, changed >>= 1)
        {
            if ((changed & 1) == 0 || _wires[output] is not { } wire)
                continue;
            if (_expanderOf[output] is { } expander)
                expander.On ^= 1 << wire.Pin;
            else
                _pins.Write(wire.Pin, Output.IsIn(output, on) != wire.ActiveLow);
        }
        _on = on;

        bool sure = true;
        foreach (Pcf8574 expander in _expanders)
            sure &= expander.Flush(refresh);
        return sure;
    }

    private static Pcf8574 ExpanderAt(int address, ArrayList known, II2cBus bus)
    {
        foreach (Pcf8574 expander in known)
        {
            if (expander.Address == address)
                return expander;
        }
        var added = new Pcf8574(bus, address);
        known.Add(added);
        return added;
    }
}
