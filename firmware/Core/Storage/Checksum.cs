namespace NanoBioP.Core.Storage;

internal static class Checksum
{
    private const int OffsetBasis = -2128831035;
    private const int Prime = 16777619;

    public static int Of(byte[] bytes) => Of(bytes, 0, bytes.Length);

    /// <summary>32-bit FNV-1a: one multiplication a byte and no table, which suits the interpreter.</summary>
    public static int Of(byte[] bytes, int start, int count)
    {
        int hash = OffsetBasis;
        int end = start + count;
        for (int odd = count % 4; odd > 0; odd--)
            hash = (hash ^ bytes[start++]) * Prime;

        // Four bytes a turn, since the loop costs as much as the hashing.
        for (; start < end; start += 4)
            hash = (((((((hash ^ bytes[start]) * Prime) ^ bytes[start + 1]) * Prime) ^ bytes[start + 2]) * Prime) ^ bytes[start + 3]) * Prime;
        return hash;
    }
}
