using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace NanoBioP.SimHost.Cli;

/// <summary>Where a verb writes: results to <see cref="Out"/>, progress and warnings to <see cref="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    private const int UnwrappedWidth = 200;

    private static readonly JsonSerializerOptions JsonOptions = new()
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    public void WriteJson(object document) => Out.WriteLine(JsonSerializer.Serialize(document, JsonOptions));

    public void WriteTable(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Table().Border(TableBorder.Simple).AddColumns([.. headings.Select(Markup.Escape)]);
        foreach (var row in rows)
            table.AddRow([.. row.Select(Markup.Escape)]);

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Out) });
        if (!console.Profile.Out.IsTerminal)
            console.Profile.Width = UnwrappedWidth;
        console.Write(table);
    }
}
