using NanoBioP.Core.Ports;
using NanoBioP.SimHost.Rig.Chips;
using NanoBioP.SimHost.Rig.Probes;

namespace NanoBioP.SimHost.Rig.Electronics;

internal sealed class I2cBus(Noise noise) : II2cBus
{
    private bool isOpen;

    /// <summary>By 7-bit address.</summary>
    public Chip?[] Chips { get; } = new Chip?[128];

    /// <summary>The share of transfers that are not acknowledged.</summary>
    public double ErrorFraction { get; set; }

    public void Open(int sdaPin, int sclPin) => isOpen = true;

    public void PowerUp()
    {
        isOpen = false;
        foreach (var chip in Chips)
            chip?.PowerUp();
    }

    public bool Write(int address, byte[] data)
    {
        var chip = Answering(address);
        chip?.Write(data);
        return chip is not null;
    }

    public bool Read(int address, byte[] buffer)
    {
        var chip = Answering(address);
        chip?.Read(buffer);
        return chip is not null;
    }

    private Chip? Answering(int address) =>
        isOpen && Chips[address] is { Health: not ChipHealth.Silent } chip && !IsSpoilt() ? chip : null;

    private bool IsSpoilt() => ErrorFraction > 0 && noise.Uniform() < ErrorFraction;
}
