namespace NanoBioP.Core.Text;

/// <summary>Scaled integers as decimal text, the same on every runtime and in every locale.</summary>
internal static class Decimals
{
    public const int MaxLength = 22;

    /// <summary>Text(7050, 3) is "7.05".</summary>
    public static string Text(long value, int places)
    {
        byte[] digits = new byte[MaxLength];
        int start = WriteBackwards(value, places, digits);
        return Utf8.Decode(digits, start, MaxLength - start);
    }

    /// <summary>Fills the end of the buffer and returns where the number starts.</summary>
    public static int WriteBackwards(long value, int places, byte[] buffer)
    {
        long rest = value < 0 ? -value : value;
        while (places > 0 && rest % 10 == 0)
        {
            rest /= 10;
            places--;
        }

        int at = buffer.Length;
        do
        {
            buffer[--at] = (byte)('0' + rest % 10);
            rest /= 10;
            if (--places == 0)
                buffer[--at] = (byte)'.';
        }
        while (rest > 0 || places >= 0);

        if (value < 0)
            buffer[--at] = (byte)'-';
        return at;
    }

    /// <summary>Divides by a positive number, rounding halves away from zero.</summary>
    public static long Round(long value, long divisor) => (value < 0 ? value - divisor / 2 : value + divisor / 2) / divisor;
}
