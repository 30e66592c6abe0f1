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
        if (count % 2 != 0)
            hash = (hash ^ bytes[start++]) * Prime;

        // Two bytes a turn, since the loop costs as much as the hashing.
        for (; start < end; start += 2)
            hash = (((hash ^ bytes[start]) * Prime) ^ bytes[start + 1]) * Prime;
        return hash;
    }
}
