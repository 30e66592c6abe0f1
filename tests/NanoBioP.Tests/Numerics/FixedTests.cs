using System.Numerics;
using CsCheck;
using NanoBioP.Core.Numerics;

namespace NanoBioP.Tests.Numerics;

public class FixedTests
{
    private const int Draws = 20_000;

    private static readonly Gen<int> Any = Gen.OneOf(
        Gen.Int, Gen.Int[-3_000_000, 3_000_000], Gen.Int[-20, 20],
        Gen.Int[0, 5].Select(i => new[] { int.MinValue, Fixed.Min, Fixed.Max, Fixed.One, -Fixed.One, Fixed.One / 2 }[i]));

    [Fact]
    public void Adding_is_exact_until_it_saturates() =>
        Gen.Select(Any, Any).Sample((a, b) => Fixed.Add(a, b) == Nearest((BigInteger)a + b, 1), iter: Draws);

    [Fact]
    public void Multiplying_gives_the_nearest_value_in_range() =>
        Gen.Select(Any, Any).Sample((a, b) => Fixed.Multiply(a, b) == Nearest((BigInteger)a * b, Fixed.One), iter: Draws);

    [Fact]
    public void Dividing_gives_the_nearest_value_in_range() =>
        Gen.Select(Any, Any.Where(b => b != 0))
            .Sample((a, b) => Fixed.Divide(a, b) == Nearest((BigInteger)a * Fixed.One, b), iter: Draws);

    [Fact]
    public void Scaling_rounds_only_once() =>
        Gen.Select(Any, Any, Any.Where(c => c != 0))
            .Sample((a, b, c) => Fixed.Scale(a, b, c) == Nearest((BigInteger)a * b, c), iter: Draws);

    [Theory]
    [InlineData(5, Fixed.Max)]
    [InlineData(-5, Fixed.Min)]
    [InlineData(0, 0)]
    public void Dividing_by_zero_saturates(int value, int expected) => Assert.Equal(expected, Fixed.Divide(value, 0));

    [Fact]
    public void A_magnitude_is_never_negative() =>
        Any.Sample(a => Fixed.Abs(a) == Nearest(BigInteger.Abs(a), 1), iter: Draws);

    [Fact]
    public void A_root_is_the_largest_whose_square_fits() =>
        Gen.OneOf(Gen.Long[0, long.MaxValue], Gen.Long[0, 70_000], Gen.Long[0, Fixed.Max].Select(n => n * n)).Sample(
            square =>
            {
                BigInteger root = Fixed.Root(square);
                return root * root <= square && (root == Fixed.Max || (root + 1) * (root + 1) > square);
            },
            iter: Draws);

    [Fact]
    public void A_cube_root_is_within_a_millionth() =>
        Any.Where(a => a > 0).Sample(
            a =>
            {
                BigInteger root = Fixed.CubeRoot(a), cube = (BigInteger)a * Fixed.One * Fixed.One;
                return BigInteger.Pow(root - 1, 3) <= cube && BigInteger.Pow(root + 1, 3) >= cube;
            },
            iter: Draws);

    [Fact]
    public void A_power_of_ten_is_as_close_as_it_says() =>
        Gen.OneOf(Any, Gen.Int[-8_000_000, 4_500_000]).Sample(
            a =>
            {
                double exact = Math.Min(Math.Pow(10, a / 1e6) * 1e6, Fixed.Max);
                return Math.Abs(Fixed.Exp10(a) - exact) <= 1 + (exact * 1e-7);
            },
            iter: Draws);

    private static int Nearest(BigInteger top, BigInteger bottom)
    {
        BigInteger size = ((2 * BigInteger.Abs(top)) + BigInteger.Abs(bottom)) / (2 * BigInteger.Abs(bottom));
        return top.Sign * bottom.Sign * (int)BigInteger.Min(size, Fixed.Max);
    }
}
