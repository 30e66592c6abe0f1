using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace NanoBioP.Tests.Support;

internal static class Eventually
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    public static Task True(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = null) =>
        True(() => Task.FromResult(condition()), what);

    public static async Task True(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = null)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < Patience, $"Never came true: {what}");
            await Task.Delay(20);
        }
    }
}
