namespace NanoBioP.Tests.Platform;

#pragma warning disable CA1304, CA1305, CA1309, CA1310, CA1311, CA1814 // Each sample is wrong on purpose.

/// <summary>One class for each way to fall into a trap, and one that only looks as if it did.</summary>
internal static class TrapSamples
{
    internal enum Gas { Air, Nitrogen }

    internal static class FloatField { public static float Ph { get; set; } }

    internal static class FloatInPassing { public static int Third(int x) => (int)(x / 3.0); }

    internal static class GenericMethod { public static T Same<T>(T x) => x; }

    internal static class GenericCall { public static object None() => Array.Empty<int>(); }

    internal sealed class GenericClass<T>;

    internal static class GenericDelegate { public static int Apply(Func<int, int> f) => f(1); }

    internal static class Matrix { public static object Make() => new int[2, 2]; }

    internal interface IWithDefault { int Size() => 1; }

    internal static class UnsignedArgument { public static int Half(uint u) => (int)u >> 1; }

    internal static class UnsignedLong { public static long Half(ulong[] u) => (long)u[0] >> 1; }

    internal static class UnsignedCast { public static int Divide(int a, int b) => (int)((uint)a / (uint)b); }

    internal static class WidenedAndShifted { public static bool Negative(byte b) => (((long)b << 56) >> 56) < 0; }

    internal static class WidenedRemainder { public static int Wrap(char c, long n) => (int)((c - n) % 7); }

    internal static class WidenedArgument { public static long Pass(byte b) => Math.Max(b, 1L); }

    internal static class WidenedResult { public static long Scale(long n) => 3_000_000_000L * n; }

    internal static class Limits
    {
        public static readonly int[] Most = [1];

        public static int First() => Most[0];
    }

    internal static class ReadsAnotherStatic { public static readonly int Copy = Limits.Most[0]; }

    internal static class CallsForAnotherStatic { public static readonly int Copy = Limits.First(); }

    internal static class CheckedSum { public static int Sum(int a, int b) => checked(a + b); }

    internal static class CheckedCast { public static int Narrow(long a) => checked((int)a); }

    internal static class Parses { public static int Read(string text) => int.Parse(text); }

    internal static class CatchesDivision
    {
        public static int Divide(int a, int b)
        {
            try { return a / b; }
            catch (DivideByZeroException) { return 0; }
        }
    }

    internal static class EnumName { public static string Name(Gas gas) => gas.ToString(); }

    internal static class EnumBoxed { public static string Name(Gas gas) => string.Concat("gas ", gas); }

    internal static class Compares { public static int Order(string a, string b) => string.Compare(a, b); }

    internal static class Lowers { public static string Lower(string a) => a.ToLower(); }

    internal static class Hashes { public static int Hash(string a) => a.GetHashCode(); }

    internal static class HoldsNul { public static string Reply() => "7.00\0"; }

    internal static class EmptySlots { public static string[] Make(int count) => new string[count]; }

    internal static class Harmless
    {
        private static readonly int[][] Jagged = [[1, 2, 3, 4], [5]];
        private static readonly int Own = Jagged.Length;

        public static long Sum(long total, byte[] bytes) => total + bytes[0] + (bytes[1] & 0xFF);

        public static void Store(long[] into, byte b) => into[Own] = (long)b << 40;

        public static int Logical(int x) => x >>> 1;

        public static string[] Pair(string name) => [name, "b"];

        public static int Later() => Limits.First();

        public static bool IsAir(Gas gas, string name) => gas == Gas.Air && name == "air";
    }
}
