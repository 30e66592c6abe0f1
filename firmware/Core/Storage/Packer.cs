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
        // In locals, since a checkpoint calls this 130 times and a field costs the interpreter three times as much.
        int at = Length;
        byte[] bytes = Bytes;
        if (at + LongestVarint > bytes.Length)
        {
            Reserve(LongestVarint);
            bytes = Bytes;
        }

        long rest = value < 0 ? ~(value << 1) : value << 1;
        for (; rest > 0x7F; rest >>= 7)
            bytes[at++] = (byte)(rest | 0x80);
        bytes[at] = (byte)rest;
        Length = at + 1;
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
