using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace NanoBioP.SimHost.Lab.Calibration;

/// <summary>Sets values in the text of a recipe or scenario, and leaves its order and its other comments as their author had them.</summary>
internal sealed class TomlEdit(string text)
{
    private readonly List<string> lines = [.. text.TrimEnd('\n').Split('\n')];

    public TomlEdit Set(string dottedKey, double value) => SetLiteral(dottedKey, value.ToString("0.#########", CultureInfo.InvariantCulture));

    // TOML's basic strings take JSON's escapes.
    public TomlEdit Set(string dottedKey, string value) => SetLiteral(dottedKey, JsonSerializer.Serialize(value.Replace('\\', '/'), Plain));

    public TomlEdit SetLiteral(string dottedKey, string literal)
    {
        int dot = dottedKey.LastIndexOf('.');
        string table = dottedKey[..Math.Max(0, dot)], key = dottedKey[(dot + 1)..];
        int header = table.Length == 0 ? -1 : lines.FindIndex(line => Regex.IsMatch(line, $@"^\s*\[\s*{Regex.Escape(table)}\s*\]"));
        if (table.Length > 0 && header < 0)
        {
            // The board's parser wants a table before the tables inside it.
            int inner = lines.FindIndex(line => Regex.IsMatch(line, $@"^\s*\[\s*{Regex.Escape(table)}\."));
            header = inner >= 0 ? inner : lines.Count + 1;
            lines.InsertRange(Math.Min(header, lines.Count), inner >= 0 ? [$"[{table}]", ""] : ["", $"[{table}]"]);
        }

        int end = lines.FindIndex(header + 1, line => line.TrimStart().StartsWith('[')) is >= 0 and var next ? next : lines.Count;
        int existing = lines.FindIndex(header + 1, end - header - 1, line => Regex.IsMatch(line, $@"^\s*{Regex.Escape(key)}\s*="));
        while (existing < 0 && end > header + 1 && lines[end - 1].Trim().Length == 0)
            end--;

        if (existing >= 0)
            lines[existing] = $"{key} = {literal}";
        else
            lines.Insert(end, $"{key} = {literal}");
        return this;
    }

    public override string ToString() => string.Join('\n', lines) + "\n";

    private static JsonSerializerOptions Plain { get; } = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
}
