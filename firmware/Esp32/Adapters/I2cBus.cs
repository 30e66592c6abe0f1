using System.Collections;
using System.Device.I2c;
using nanoFramework.Hardware.Esp32;
using NanoBioP.Core.Ports;

namespace NanoBioP.Esp32.Adapters;

internal sealed class I2cBus : II2cBus
{
    private const int Bus = 1;

    private readonly Hashtable _chips = new();

    public void Open(int sdaPin, int sclPin)
    {
        Configuration.SetPinFunction(sdaPin, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(sclPin, DeviceFunction.I2C1_CLOCK);
    }

    public bool Write(int address, byte[] data) => At(address).Write(data).Status == I2cTransferStatus.FullTransfer;

    public bool Read(int address, byte[] buffer) => At(address).Read(buffer).Status == I2cTransferStatus.FullTransfer;

    private I2cDevice At(int address)
    {
        if (_chips[address] is not I2cDevice chip)
            _chips[address] = chip = new I2cDevice(new I2cConnectionSettings(Bus, address, I2cBusSpeed.StandardMode));
        return chip;
    }
}
