global using NanoBioP.Tests.Platform.NanoTestNames;
global using TestMethodAttribute = Xunit.FactAttribute;

// What the files of NanoBioP.NanoTests need to run under xunit as well.
namespace NanoBioP.Tests.Platform.NanoTestNames;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class TestClassAttribute : Attribute;

internal static class NanoAssert
{
    extension(Assert)
    {
        public static void AreEqual<T>(T expected, T actual) => Assert.Equal(expected, actual);

        public static void IsTrue(bool condition, string message) => Assert.True(condition, message);
    }
}
