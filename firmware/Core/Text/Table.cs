using System.Collections;

namespace NanoBioP.Core.Text;

/// <summary>Parsed keys, read by type and range. Anything unfit throws <see cref="BadInput"/> with its line.</summary>
internal sealed class Table(string name, int line)
{
    /// <summary>As a fallback: there is none.</summary>
    public const int Required = int.MinValue + 1;
    public const int Million = 1_000_000;
    private const int LongestText = 200;

    public readonly string Name = name;
    public readonly int Line = line;
    public readonly ArrayList Entries = new();

    /// <summary>So far only a heading such as [table.name] has named it, so [table] may still follow.</summary>
    public bool IsImplied;

    public bool Has(string key) => Find(key) != null;

    public Entry? Find(string key)
    {
        ArrayList entries = Entries;
        for (int i = 0, count = entries.Count; i < count; i++)
        {
            var entry = (Entry)entries[i]!;
            if (entry.Key == key)
                return entry;
        }
        return null;
    }

    public BadInput Problem(string key, string message) => new(Find(key) is { } entry ? entry.Line : Line, message);

    /// <summary>Rejects every key but these, which are separated by spaces.</summary>
    public void Allow(string keys)
    {
        string[] known = keys.Split(' ');
        foreach (Entry entry in Entries)
        {
            if (Spelling.IndexOf(entry.Key, known) < 0)
                throw new BadInput(entry.Line, Spelling.Unknown("key", entry.Key, known));
        }
    }

    /// <summary>The value times <paramref name="unit"/>, as are the limits and the fallback. A unit of 1 asks for a whole number.</summary>
    public long LongNumber(string key, int unit, long min, long max, long fallback = Required)
    {
        Entry? entry = Typed(key, ValueKind.Number, fallback == Required, "a number, without quotes");
        if (entry == null)
            return fallback;

        long fraction = entry.Millionths % Million;
        long value = entry.Millionths / Million * unit + Decimals.Round(fraction * unit, Million);
        if (value < min || value > max || (unit == 1 && fraction != 0))
        {
            throw Problem(key, key + " must be " + (unit == 1 ? "a whole number " : "") + "from " + Limit(min, unit) + " to " + Limit(max, unit));
        }
        return value;
    }

    public int Number(string key, int unit, int min, int max, int fallback = Required) => (int)LongNumber(key, unit, min, max, fallback);

    public bool Flag(string key, bool fallback)
    {
        Entry? entry = Typed(key, ValueKind.Flag, false, "true or false");
        return entry == null ? fallback : entry.Millionths != 0;
    }

    public byte[] Bytes(string key) => (byte[])Typed(key, ValueKind.Text, true, "text in quotes")!.Content!;

    /// <summary>Without a fallback the key is required.</summary>
    public string Text(string key, string? fallback = null)
    {
        if (fallback != null && !Has(key))
            return fallback;
        byte[] bytes = Bytes(key);
        return bytes.Length <= LongestText ? Utf8.Decode(bytes, 0, bytes.Length) : throw Problem(key, key + " is too long; keep it to 200 bytes");
    }

    /// <summary>The text's place among the choices, which are separated by spaces.</summary>
    public int Choice(string key, string choices, int fallback = Required)
    {
        if (fallback != Required && !Has(key))
            return fallback;
        string[] known = choices.Split(' ');
        int index = Spelling.IndexOf(Text(key), known);
        return index >= 0 ? index : throw Problem(key, Spelling.Unknown(key, Text(key), known) + " The choices are: " + choices);
    }

    public ArrayList List(string key) => (ArrayList?)Typed(key, ValueKind.List, false, "a list such as [\"a\", \"b\"]")?.Content ?? new ArrayList();

    public Table? Child(string key) => (Table?)Typed(key, ValueKind.Table, false, "a table, headed [" + key + "]")?.Content;

    /// <summary>The table [key], or an empty one.</summary>
    public Table ChildOrEmpty(string key) => Child(key) ?? new Table(key, Line);

    /// <summary>The tables headed [[key]].</summary>
    public ArrayList Children(string key) =>
        (ArrayList?)Typed(key, ValueKind.Tables, false, "headed [[" + key + "]], with two brackets")?.Content ?? new ArrayList();

    private static string Limit(long value, int unit) => Decimals.Text(Decimals.Round(value * 1000, unit), 3);

    private Entry? Typed(string key, ValueKind kind, bool required, string expected)
    {
        Entry? entry = Find(key);
        if (entry == null && required)
            throw new BadInput(Line, key + " is missing; add it" + (Name.Length > 0 ? " under [" + Name + "]" : ""));
        if (entry != null && entry.Kind != kind)
            throw new BadInput(entry.Line, key + " must be " + expected);
        return entry;
    }
}
