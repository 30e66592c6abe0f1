namespace NanoBioP.Core.Numerics;

/// <summary>
/// Saturating fixed point: an int that counts millionths, from about -2147 to 2147. Results are rounded to the nearest,
/// halves away from zero, and stop at the ends of the range. These are functions on ints because a struct allocates on nanoCLR.
/// </summary>
internal static class Fixed
{
    public const int One = 1_000_000;
    public const int Max = int.MaxValue;

    /// <summary>The range is symmetric, so negating never overflows.</summary>
    public const int Min = -Max;

    private const int Half = One / 2;

    /// <summary>A product of so many bits is still in range when divided by <see cref="One"/>.</summary>
    private const int SafeProductBits = 50;
    private const long Billion = 1_000_000_000, Ln10Billionths = 2_302_585_093;

    public static int Saturate(long value) => value > Max ? Max : value < Min ? Min : (int)value;

    public static int Clamp(long value, int least, int most) => value > most ? most : value < least ? least : (int)value;

    public static int Abs(int value) => value >= 0 ? value : value < Min ? Max : -value;

    public static int Add(int a, int b) => Saturate((long)a + b);

    // These three call nothing in the usual case: they are the model's innermost, and a call costs the interpreter as much as they do.
    public static int Multiply(int a, int b)
    {
        long product = (long)a * b;
        return product >> SafeProductBits == 0 ? (int)((product + Half) / One)
            : product >> SafeProductBits == -1 ? (int)((product - Half) / One)
            : Saturate((product < 0 ? product - Half : product + Half) / One);
    }

    public static int Divide(int a, int b) => a >= 0 && a < b ? (int)((((long)a * One) + (b >> 1)) / b) : Scale(a, One, b);

    /// <summary>value × times / over, rounded once. Dividing by zero saturates, and nothing over nothing is nothing.</summary>
    public static int Scale(int value, int times, int over)
    {
        long product = (long)value * times;
        if (product >= 0 && over > 0)
            return (product = (product + (over >> 1)) / over) > Max ? Max : (int)product;
        if (over == 0)
            return product > 0 ? Max : product < 0 ? Min : 0;

        long half = (over < 0 ? -(long)over : over) / 2;
        return Saturate((product < 0 ? product - half : product + half) / over);
    }

    /// <summary>The whole part of a whole number's square root, so millionths squared give millionths. Zero below zero.</summary>
    public static int Root(long square)
    {
        if (square <= 0)
            return 0;

        // Newton's method comes down from any start above the root.
        long root = 16;
        for (long rest = square >> 8; rest > 0; rest >>= 8)
            root <<= 4;
        for (long next = (root + (square / root)) >> 1; next < root; next = (root + (square / root)) >> 1)
            root = next;
        return Saturate(root);
    }

    /// <summary>Within a millionth. Zero below zero.</summary>
    public static int CubeRoot(int value)
    {
        if (value <= 0)
            return 0;

        long root = value < 8_000 ? 200_000 : value < 125_000 ? Half : value < One ? One : 13 * One;
        long cube = value * (long)One;
        while (true)
        {
            long next = (root + root + (((cube / root * One) + (cube % root * One / root)) / root)) / 3;
            if (next >= root)
                return (int)root;
            root = next;
        }
    }

    /// <summary>Ten to this power, within a millionth plus one part in ten million.</summary>
    public static int Exp10(int exponent)
    {
        if (exponent >= 4 * One)
            return Max;
        if (exponent < -7 * One)
            return 0;

        int decades = ((exponent + (7 * One)) / One) - 7;
        long x = (exponent - (decades * One)) * Ln10Billionths / One / 8;
        long power = Billion;
        for (int term = 7; term > 0; term--)
            power = Billion + (power * x / Billion / term);
        for (int i = 0; i < 2; i++)
            power = power * power / Billion;
        power = power * (power / 2) / (Billion / 2);

        long divisor = 1000;
        for (; decades > 0; decades--)
            power *= 10;
        for (; decades < 0; decades++)
            divisor *= 10;
        return Saturate((power + (divisor / 2)) / divisor);
    }
}
