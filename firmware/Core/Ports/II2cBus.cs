namespace NanoBioP.Core.Ports;

/// <summary>Each transfer moves its whole array, and is false when the chip did not acknowledge.</summary>
internal interface II2cBus
{
    void Open(int sdaPin, int sclPin);

    bool Write(int address, byte[] data);

    bool Read(int address, byte[] buffer);
}
