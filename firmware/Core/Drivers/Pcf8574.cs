using NanoBioP.Core.Ports;

namespace NanoBioP.Core.Drivers;

/// <summary>Eight active-low relays on a PCF8574.</summary>
internal sealed class Pcf8574(II2cBus bus, int address)
{
    private const int Unknown = -1;

    public readonly int Address = address;

    /// <summary>The bits that should be on after the next <see cref="Flush"/>.</summary>
    public int On;

    private readonly byte[] _levels = new byte[1];
    private int _written = Unknown;

    public bool Flush(bool evenIfUnchanged)
    {
        if (On == _written && !evenIfUnchanged)
            return true;

        // A relay's own spark can spoil one transfer, so there is a second try.
        _levels[0] = (byte)~On;
        _written = bus.Write(Address, _levels) || bus.Write(Address, _levels) ? On : Unknown;
        return _written != Unknown;
    }
}
