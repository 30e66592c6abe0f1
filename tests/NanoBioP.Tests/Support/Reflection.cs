using System.Reflection;

namespace NanoBioP.Tests.Support;

/// <summary>For tests that sabotage the firmware, which has no switches for that.</summary>
internal static class Reflection
{
    public static T Private<T>(object owner, string field) => (T)Field(owner, field).GetValue(owner);

    public static void SetPrivate(object owner, string field, object value) => Field(owner, field).SetValue(owner, value);

    private static FieldInfo Field(object owner, string name) => owner.GetType().GetField(name, BindingFlags.NonPublic | BindingFlags.Instance);
}
