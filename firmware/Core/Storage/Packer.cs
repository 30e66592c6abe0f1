using NanoBioP.Core.Text;

namespace NanoBioP.Core.Storage;

/// <summary>Packs numbers as zigzag varints into a block: two bytes of length, the content, and four of checksum.</summary>
internal sealed class Packer(int capacity) : ByteBuffer(capacity)
{
    public const int LengthBytes = 2;
    public const int ChecksumBytes = 4;
    private const int LongestVarint = 9;

    public void Begin() => Length = LengthBytes;

    public void Put(bool value) => Put(value ? 1 : 0);

    /// <summary>Takes any value of up to 62 bits.</summary>
    public void Put(long value)
    {
        if (Length + LongestVarint > Bytes.Length)
            Reserve(LongestVarint);
        long rest = (value << 1) ^ (value >> 63);
        for (; rest > 0x7F; rest >>= 7)
            Bytes[Length++] = (byte)(rest | 0x80);
        Bytes[Length++] = (byte)rest;
    }

    public void Put(string text)
    {
        byte[] bytes = Utf8.Encode(text);
        Put(bytes, bytes.Length);
    }

    public void Put(byte[] bytes, int count)
    {
        Put(count);
        Add(bytes, 0, count);
    }

    public void Seal()
    {
        Bytes[0] = (byte)Length;
        Bytes[1] = (byte)(Length >> 8);
        int checksum = Checksum.Of(Bytes, 0, Length);
        for (int i = 0; i < ChecksumBytes; i++)
            Add(checksum >> (8 * i));
    }
}
