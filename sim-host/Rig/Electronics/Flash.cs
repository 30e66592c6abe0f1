using NanoBioP.Core.Ports;

namespace NanoBioP.SimHost.Rig.Electronics;

/// <summary>The board's files. It counts writes, and can lose its power in the middle of one.</summary>
internal sealed class Flash : IFlash
{
    private (int Write, double Fraction, long OffForMs) cut;

    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>Writes and appends so far.</summary>
    public int Writes { get; private set; }

    public bool IsFull { get; set; }

    /// <param name="write">Counted from 1, as in <see cref="Writes"/>.</param>
    /// <param name="fractionWritten">0 cuts before the file is touched, 1 after it is whole, and anything between tears it.</param>
    public void CutPowerAt(int write, double fractionWritten, long offForMs) => cut = (write, fractionWritten, offForMs);

    public byte[]? Read(string name) => Files.TryGetValue(name, out byte[]? file) ? [.. file] : null;

    public bool Write(string name, byte[] data, int count) => Store(name, [], data.AsSpan(0, count));

    public bool Append(string name, byte[] data, int count) => Store(name, Files.GetValueOrDefault(name, []), data.AsSpan(0, count));

    public void Delete(string name) => Files.Remove(name);

    private bool Store(string name, byte[] kept, ReadOnlySpan<byte> added)
    {
        if (IsFull)
            return false;

        if (++Writes == cut.Write)
        {
            if (cut.Fraction > 0)
                Files[name] = [.. kept, .. added[..(int)(added.Length * cut.Fraction)]];
            throw new PowerCutException(cut.OffForMs);
        }

        Files[name] = [.. kept, .. added];
        return true;
    }
}
