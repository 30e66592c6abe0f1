using nanoFramework.Device.OneWire;
using nanoFramework.Hardware.Esp32;
using NanoBioP.Core.Ports;

namespace NanoBioP.Esp32.Adapters;

/// <summary>nanoFramework drives 1-Wire from the UART that it calls COM3.</summary>
internal sealed class OneWireBus : IOneWireBus
{
    private OneWireHost? _host;

    public void Open(int rxPin, int txPin)
    {
        Configuration.SetPinFunction(rxPin, DeviceFunction.COM3_RX);
        Configuration.SetPinFunction(txPin, DeviceFunction.COM3_TX);
        _host ??= new OneWireHost();
    }

    public bool Exchange(byte[] command, byte[] reply)
    {
        if (_host == null || !_host.TouchReset())
            return false;
        foreach (byte value in command)
            _host.WriteByte(value);
        for (int i = 0; i < reply.Length; i++)
            reply[i] = _host.ReadByte();
        return true;
    }
}
