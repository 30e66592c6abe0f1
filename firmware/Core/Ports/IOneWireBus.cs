namespace NanoBioP.Core.Ports;

internal interface IOneWireBus
{
    void Open(int rxPin, int txPin);

    /// <summary>Resets the bus, sends the command and fills the reply. False when no chip is present.</summary>
    bool Exchange(byte[] command, byte[] reply);
}
