using NanoBioP.Core.Ports;
using NanoBioP.SimHost.Rig.Chips;

namespace NanoBioP.SimHost.Rig.Electronics;

internal sealed class OneWireBus : IOneWireBus
{
    private bool isOpen;

    public Ds18b20Chip? Thermometer { get; set; }

    public void Open(int rxPin, int txPin) => isOpen = true;

    public void PowerUp()
    {
        isOpen = false;
        Thermometer?.PowerUp();
    }

    public bool Exchange(byte[] command, byte[] reply)
    {
        if (!isOpen || Thermometer is not { IsPresent: true })
            return false;

        Thermometer.Write(command);
        Thermometer.Read(reply);
        return true;
    }
}
