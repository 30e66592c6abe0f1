using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using NanoBioP.Core.Text;

namespace NanoBioP.Tests.Firmware;

public class JsonTests
{
    private static readonly Gen<string> Value = Gen.OneOf(
        Fuzz.Number, Fuzz.Text.Select(text => JsonSerializer.Serialize(text)), Fuzz.AnyOf("true", "false", "null", "\"温🧪\\/\"", "-0"));

    private static readonly Gen<string> Document = Gen.Select(Value.Array[0, 6], Fuzz.AnyOf("", " ", "\r\n\t"))
        .Select((values, gap) => $"{gap}{{{gap}{string.Join(',', values.Select((value, i) => $"{gap}\"k{i}\"{gap}:{gap}{value}{gap}"))}}}{gap}");

    [Fact]
    public void Every_flat_object_reads_as_system_text_json_reads_it() =>
        Assert.All(Fuzz.Draw(Document, 3000), bytes => AssertSame(bytes, Json.Parse(bytes)));

    [Fact]
    public void A_damaged_object_is_refused_or_reads_as_system_text_json_reads_it()
    {
        int accepted = 0;
        Assert.All(Fuzz.Mutate(Fuzz.Draw(Document, 20_000)), bytes =>
        {
            Table table;
            try
            {
                table = Json.Parse(bytes);
            }
            catch (BadInput)
            {
                return;
            }
            accepted++;
            AssertSame(bytes, table);
        });

        Assert.InRange(accepted, 1000, 15_000);
    }

    [Fact]
    public void What_is_written_reads_back_exactly()
    {
        var random = new Random(3);
        Assert.All(Fuzz.Draw(Fuzz.Text, 3000).Select(Encoding.UTF8.GetString), text =>
        {
            long value = random.NextInt64(-1L << 60, 1L << 60) >> random.Next(61);
            int places = random.Next(7);
            var json = new JsonWriter();
            json.Open(null, '{');
            json.Text("text", text);
            json.Number("number", value, places);
            json.Close('}');

            var read = JsonSerializer.Deserialize<JsonElement>(json.ToArray());
            Assert.Equal(text, read.GetProperty("text").GetString());
            Assert.Equal(decimal.Parse($"{value}e-{places}", NumberStyles.Float, CultureInfo.InvariantCulture),
                read.GetProperty("number").GetDecimal());
        });
    }

    private static void AssertSame(byte[] bytes, Table actual)
    {
        var expected = JsonSerializer.Deserialize<JsonElement>(bytes).EnumerateObject()
            .Where(key => key.Value.ValueKind != JsonValueKind.Null).ToList();

        Assert.Equal(expected.Select(key => key.Name), actual.Entries.Cast<Entry>().Select(entry => entry.Key));
        foreach (var (key, entry) in expected.Zip(actual.Entries.Cast<Entry>()))
        {
            if (entry.Kind == ValueKind.Number)
                Assert.Equal(key.Value.GetDouble(), entry.Millionths / 1e6, 5.1e-7 + Math.Abs(key.Value.GetDouble()) * 1e-15);
            else if (entry.Kind == ValueKind.Flag)
                Assert.Equal(key.Value.GetBoolean(), entry.Millionths == 1);
            else
                Assert.Equal(key.Value.GetString(), actual.Text(entry.Key));
        }
    }
}
