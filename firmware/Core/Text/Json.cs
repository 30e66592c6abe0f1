namespace NanoBioP.Core.Text;

/// <summary>Reads one flat JSON object. A key whose value is null counts as absent.</summary>
internal static class Json
{
    private const int MostKeys = 16;

    public static Table Parse(byte[] bytes)
    {
        var table = new Table("", 1);
        ReadInto(table, bytes, bytes.Length);
        return table;
    }

    /// <summary>When this throws, the table keeps the keys read so far.</summary>
    public static void ReadInto(Table table, byte[] bytes, int length)
    {
        var scanner = new Scanner(bytes, length, false);
        scanner.SkipByteOrderMark();
        SkipBlank(scanner);
        scanner.Expect('{', "expected a JSON object such as {\"id\":\"7\",\"do\":\"hold\"}");
        SkipBlank(scanner);
        if (scanner.Next != '}')
        {
            do
                Member(scanner, table);
            while (scanner.Take(','));
        }

        scanner.Expect('}', "expected a comma or }");
        SkipBlank(scanner);
        if (scanner.Next != Scanner.End)
            throw scanner.Problem("expected nothing after the closing }");
    }

    private static void Member(Scanner scanner, Table table)
    {
        SkipBlank(scanner);
        if (scanner.Next != '"')
            throw scanner.Problem("expected a key in double quotes");
        byte[] key = scanner.Quoted();
        var entry = new Entry(Utf8.Decode(key, 0, key.Length), scanner.Line);
        if (table.Has(entry.Key) || table.Entries.Count == MostKeys)
            throw scanner.Problem("a key is repeated, or there are more than 16");

        SkipBlank(scanner);
        scanner.Expect(':', "expected : after the key");
        SkipBlank(scanner);
        if (scanner.Next is '{' or '[')
            throw scanner.Problem("nested objects and arrays are not supported");
        scanner.Scalar(entry);
        if (entry.Kind != ValueKind.Null)
            table.Entries.Add(entry);
        SkipBlank(scanner);
    }

    private static void SkipBlank(Scanner scanner)
    {
        do
            scanner.SkipSpaces();
        while (scanner.TakeLineEnd());
    }
}
