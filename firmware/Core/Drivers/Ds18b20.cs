using NanoBioP.Core.Ports;

namespace NanoBioP.Core.Drivers;

/// <summary>A DS18B20 thermometer, alone on its 1-Wire bus.</summary>
internal sealed class Ds18b20(IOneWireBus bus) : IProbeDriver
{
    private const byte SkipRom = 0xCC;
    private const int ConversionMs = 750;
    private const int PowerOnValue = 0x0550;
    private const int ReflectedPolynomial = 0x8C;
    private const int ConfigOnes = 0x1F;
    private const int ScratchpadBytes = 9;

    private readonly byte[] _convert = [SkipRom, 0x44];
    private readonly byte[] _readScratchpad = [SkipRom, 0xBE];
    private readonly byte[] _scratchpad = new byte[ScratchpadBytes];
    private readonly byte[] _noReply = [];

    // The CRC of each byte: bit by bit, it would cost the interpreter half a step.
    private readonly byte[] _crcs = Crcs();
    private bool _converting;
    private long _dueMs;

    public int Read(long nowMs, int temperature)
    {
        if (nowMs < _dueMs)
            return Poll.Nothing;

        int value = _converting && bus.Exchange(_readScratchpad, _scratchpad) ? Decode() : Poll.Nothing;
        _converting = bus.Exchange(_convert, _noReply);
        _dueMs = nowMs + ConversionMs;
        return value;
    }

    private static byte[] Crcs()
    {
        byte[] crcs = new byte[256];
        for (int value = 0; value < crcs.Length; value++)
        {
            int crc = value;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * ReflectedPolynomial);
            crcs[value] = (byte)crc;
        }
        return crcs;
    }

    private int Decode()
    {
        byte[] scratchpad = _scratchpad, crcs = _crcs;
        int crc = 0;
        for (int i = 0; i < ScratchpadBytes; i += 3)
            crc = crcs[crcs[crcs[crc ^ scratchpad[i]] ^ scratchpad[i + 1]] ^ scratchpad[i + 2]];

        // A shorted bus reads all zeros, which pass the CRC. 85 °C means that the chip restarted and has not measured.
        int sixteenths = ((scratchpad[1] << 24) | (scratchpad[0] << 16)) >> 16;
        bool sound = crc == 0 && (scratchpad[4] & ConfigOnes) == ConfigOnes && sixteenths != PowerOnValue;
        return sound ? sixteenths * 1000 / 16 : Poll.Nothing;
    }
}
