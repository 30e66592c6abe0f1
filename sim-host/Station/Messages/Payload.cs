using System.Text.Json;

namespace NanoBioP.SimHost.Station.Messages;

/// <summary>A JSON object from outside. Whatever is not as asked for throws <see cref="FormatException"/>.</summary>
internal readonly struct Payload(JsonElement json)
{
    public const int MaxBytes = 32 * 1024;

    private const double LargestNumber = 1e12;
    private static readonly JsonDocumentOptions Strict = new() { MaxDepth = 8, AllowDuplicateProperties = false };

    public JsonElement Json { get; } = json.ValueKind == JsonValueKind.Object ? json : throw new FormatException("expected a JSON object");

    public static Payload Parse(ReadOnlySpan<byte> bytes)
    {
        try
        {
            var json = JsonElement.Parse(bytes, Strict);
            RequireReadableText(json);
            return new Payload(json);
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            throw new FormatException("not valid JSON", problem);
        }
    }

    public double Number(string key) => OptionalNumber(key) ?? throw Missing(key);

    public double? OptionalNumber(string key) => Find(key, JsonValueKind.Number, "a number") switch
    {
        null => null,
        { } value when value.TryGetDouble(out double number) && Math.Abs(number) < LargestNumber => number,
        _ => throw new FormatException($"{key} is out of range"),
    };

    public long Count(string key) =>
        Number(key) is >= 0 and var number && double.IsInteger(number) ? (long)number : throw new FormatException($"{key} must be a count");

    public string Text(string key) => OptionalText(key) ?? throw Missing(key);

    public string? OptionalText(string key) => Find(key, JsonValueKind.String, "text")?.GetString();

    public bool IsTrue(string key) => Json.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.True;

    public Payload? OptionalChild(string key) => Find(key, JsonValueKind.Object, "an object") is { } child ? new Payload(child) : null;

    public List<Payload> Children(string key) => [.. Items(key).Select(item => new Payload(item))];

    public List<string> Texts(string key) =>
        [.. Items(key).Select(item => item.ValueKind == JsonValueKind.String
            ? item.GetString()!
            : throw new FormatException($"{key} must hold text"))];

    private static FormatException Missing(string key) => new($"{key} is missing");

    /// <summary>The parser leaves bad UTF-8 and half a surrogate pair for whoever reads the string, so read them all now.</summary>
    private static void RequireReadableText(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.String)
            _ = json.GetString();
        else if (json.ValueKind == JsonValueKind.Array)
            json.EnumerateArray().ToList().ForEach(RequireReadableText);
        else if (json.ValueKind == JsonValueKind.Object)
            json.EnumerateObject().Select(member => (member.Name, member.Value)).ToList().ForEach(member => RequireReadableText(member.Value));
    }

    private List<JsonElement> Items(string key) => Find(key, JsonValueKind.Array, "a list") is { } list ? [.. list.EnumerateArray()] : [];

    private JsonElement? Find(string key, JsonValueKind kind, string kindName) =>
        !Json.TryGetProperty(key, out var value) || value.ValueKind == JsonValueKind.Null ? null
        : value.ValueKind == kind ? value
        : throw new FormatException($"{key} must be {kindName}");
}
