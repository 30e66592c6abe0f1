namespace NanoBioP.Core.Text;

internal enum ValueKind { Null, Flag, Number, Text, List, Table, Tables }

/// <summary>One key and its value, from TOML or JSON.</summary>
internal sealed class Entry(string key, int line)
{
    public readonly string Key = key;
    public readonly int Line = line;
    public ValueKind Kind;

    /// <summary>A number in millionths, or a flag as 0 or 1.</summary>
    public long Millionths;

    /// <summary>A text's UTF-8 bytes, a table, or an ArrayList of strings or tables.</summary>
    public object? Content;
}
