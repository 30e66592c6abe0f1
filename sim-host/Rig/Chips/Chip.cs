namespace NanoBioP.SimHost.Rig.Chips;

internal enum ChipHealth { Sound, Silent, Busy, Garbled }

/// <summary>An emulated chip, as its bus sees it: bytes in and bytes out.</summary>
internal abstract class Chip
{
    public ChipHealth Health { get; set; }

    public abstract void Write(ReadOnlySpan<byte> data);

    public abstract void Read(Span<byte> buffer);

    /// <summary>Forgets whatever the chip does not keep without power.</summary>
    public abstract void PowerUp();
}
