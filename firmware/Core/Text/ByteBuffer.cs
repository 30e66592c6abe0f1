using System;

namespace NanoBioP.Core.Text;

/// <summary>A byte array that grows. Setting <see cref="Length"/> to zero reuses it without allocating.</summary>
internal class ByteBuffer(int capacity)
{
    public byte[] Bytes = new byte[capacity];
    public int Length;

    public void Add(int value)
    {
        if (Length == Bytes.Length)
            Reserve(1);
        Bytes[Length++] = (byte)value;
    }

    public void Add(byte[] source, int start, int count)
    {
        Reserve(count);
        Array.Copy(source, start, Bytes, Length, count);
        Length += count;
    }

    public byte[] ToArray()
    {
        byte[] copy = new byte[Length];
        Array.Copy(Bytes, 0, copy, 0, Length);
        return copy;
    }

    /// <summary>Makes room for so many more bytes, and returns <see cref="Bytes"/>.</summary>
    protected byte[] Reserve(int count)
    {
        if (Length + count <= Bytes.Length)
            return Bytes;
        byte[] larger = new byte[Length + count + Length / 2];
        Array.Copy(Bytes, 0, larger, 0, Length);
        return Bytes = larger;
    }
}
