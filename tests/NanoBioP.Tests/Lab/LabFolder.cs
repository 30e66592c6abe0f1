using System.Text.Json;

namespace NanoBioP.Tests.Lab;

/// <summary>Runs the laboratory verbs on files in a scratch folder, which takes their plots too.</summary>
public abstract class LabFolder : IDisposable
{
    internal TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static double Number(JsonElement json, string key) => json.GetProperty(key).GetDouble();

    internal static bool IsNull(JsonElement json, string key) => json.GetProperty(key).ValueKind == JsonValueKind.Null;

    internal static double[] Each(JsonElement json, string list, string key) =>
        [.. json.GetProperty(list).EnumerateArray().Select(item => Number(item, key))];

    internal string Csv(string name, string headings, double last, double step, params Func<double, object>[] columns) =>
        Folder.Write(name, headings + "\n" + string.Concat(
        Enumerable.Range(0, (int)Math.Round(last / step) + 1)
            .Select(row => $"{row * step},{string.Join(",", columns.Select(column => column(row * step)))}\n")));

    internal Task<Nanobiop> Run(params string[] args) => Nanobiop.Run([.. args, "--json", "--out", Folder[Path.GetRandomFileName() + ".html"]]);

    internal async Task<JsonElement> Json(params string[] args)
    {
        var result = await Run(args);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Json;
    }

    internal async Task Refused(string expected, params string[] args)
    {
        var result = await Run(args);
        Assert.Equal((2, ""), (result.ExitCode, result.Out));
        Assert.Contains(expected, result.Error);
    }
}
