using NanoBioP.Core.Text;

namespace NanoBioP.Core.Storage;

/// <summary>Packs numbers as zigzag varints into a block: two bytes of length, the content, and four of checksum.</summary>
internal sealed class Packer(int capacity) : ByteBuffer(capacity)
{
    public const int LengthBytes = 2;
    public const int ChecksumBytes = 4;
    public const int LongestVarint = 9;

    public void Begin() => Length = LengthBytes;

    public void Put(bool value) => Put(value ? 1 : 0);

    /// <summary>Takes any value of up to 62 bits.</summary>
    public void Put(long value)
    {
        // In locals, since a checkpoint calls this 130 times and a field costs the interpreter three times as much.
        int at = Length;
        byte[] bytes = Bytes;
        if (at + LongestVarint > bytes.Length)
            bytes = Reserve(LongestVarint);

        long rest = (value << 1) ^ (value >> 63);
        for (; rest > 0x7F; rest >>= 7)
            bytes[at++] = (byte)((int)rest | 0x80);
        bytes[at] = (byte)rest;
        Length = at + 1;
    }

    /// <summary>Puts how far each value lies below <paramref name="top"/>, without a call for each.</summary>
    public void PutBelow(long top, long[] values)
    {
        int at = Length;
        byte[] bytes = Reserve(values.Length * LongestVarint);
        foreach (long value in values)
        {
            long rest = top - value;
            for (rest = (rest << 1) ^ (rest >> 63); rest > 0x7F; rest >>= 7)
                bytes[at++] = (byte)((int)rest | 0x80);
            bytes[at++] = (byte)rest;
        }
        Length = at;
    }

    public void PutZeros(int count)
    {
        System.Array.Clear(Reserve(count), Length, count);
        Length += count;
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

    /// <summary>The bytes that <see cref="Put(long)"/> takes for this value.</summary>
    public static int SizeOf(long value)
    {
        int size = 1;
        for (long rest = (value << 1) ^ (value >> 63); rest > 0x7F; rest >>= 7)
            size++;
        return size;
    }

    public void Seal()
    {
        Bytes[0] = (byte)Length;
        Bytes[1] = (byte)(Length >> 8);
        int checksum = Checksum.Of(Bytes, 0, Length);
        byte[] bytes = Reserve(ChecksumBytes);
        for (int i = 0; i < ChecksumBytes; i++)
            bytes[Length++] = (byte)(checksum >> (8 * i));
    }
}
