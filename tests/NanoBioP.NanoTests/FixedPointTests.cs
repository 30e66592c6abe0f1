using NanoBioP.Core.Numerics;

namespace NanoBioP.NanoTests;

[TestClass]
public class FixedPointTests
{
    [TestMethod]
    public static void Halves_round_away_from_zero()
    {
        Assert.AreEqual(2, Fixed.Multiply(3, Fixed.One / 2));
        Assert.AreEqual(-2, Fixed.Multiply(-3, Fixed.One / 2));
        Assert.AreEqual(-666_667, Fixed.Divide(2, -3));
    }

    [TestMethod]
    public static void Results_stop_at_the_ends_of_the_range()
    {
        Assert.AreEqual(Fixed.Max, Fixed.Multiply(Fixed.Min, Fixed.Min));
        Assert.AreEqual(Fixed.Min, Fixed.Multiply(Fixed.Max, -2 * Fixed.One));
        Assert.AreEqual(Fixed.Min, Fixed.Divide(-1, 0));
        Assert.AreEqual(Fixed.Max, Fixed.Abs(int.MinValue));
    }

    [TestMethod]
    public static void Products_are_exact_for_operands_of_every_size_and_sign()
    {
        int a = 1, b = 7;
        for (int i = 0; i < 2000; i++)
        {
            a = a * 1_664_525 + 1_013_904_223;
            b = b * 22_695_477 + 1;
            int x = a >> (i % 31), y = b >> (12 + i % 19);

            long error = (long)Fixed.Multiply(x, y) * Fixed.One - (long)x * y;

            Assert.IsTrue(error is >= -Fixed.One / 2 and <= Fixed.One / 2, "within half a millionth");
        }
    }

    [TestMethod]
    public static void Roots_and_powers_have_their_known_values()
    {
        Assert.AreEqual(1_414_213, Fixed.Root(2L * Fixed.One * Fixed.One));
        Assert.AreEqual(3 * Fixed.One, Fixed.CubeRoot(27 * Fixed.One));
        Assert.AreEqual(316_228, Fixed.Exp10(-Fixed.One / 2));
    }
}
