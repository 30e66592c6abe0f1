using NanoBioP.Core.Ports;

namespace NanoBioP.NanoTests.Rig;

/// <summary>A running 64-bit hash, after FNV-1a.</summary>
internal sealed class Digest : IByteStream
{
    private const long Prime = 1_099_511_628_211;

    private long _hash = -3_750_763_034_362_895_579;

    public void Add(long value)
    {
        // The shift brings the high bits back down, which multiplying never does.
        _hash = (_hash ^ value ^ (_hash >> 32)) * Prime;
    }

    public void Add(byte[] bytes) => Write(bytes, bytes.Length);

    public bool Write(byte[] data, int count)
    {
        long hash = _hash;
        for (int i = 0; i < count; i++)
            hash = (hash ^ data[i]) * Prime;
        Add(hash >> 1);
        return true;
    }

    public int Read(byte[] buffer, int timeoutMs) => 0;

    public override string ToString()
    {
        char[] hex = new char[16];
        for (int i = 0; i < hex.Length; i++)
            hex[i] = "0123456789abcdef"[(int)(_hash >> (60 - 4 * i)) & 15];
        return new string(hex);
    }
}
