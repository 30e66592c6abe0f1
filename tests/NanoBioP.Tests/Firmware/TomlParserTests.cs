using System.Collections;
using System.Text;
using System.Text.Json;
using CsCheck;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Text;
using NanoBioP.SimHost.Rig.Setup;

namespace NanoBioP.Tests.Firmware;

public class TomlParserTests
{
    private static readonly JsonSerializerOptions Unescaped =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static readonly Gen<string> Quoted =
        Fuzz.Text.Select(text => JsonSerializer.Serialize(text, Unescaped).Replace(@"\uD83E\uDDEA", @"\U0001F9EA"));

    private static readonly Gen<string> Value = Gen.OneOf(
        Fuzz.Number,
        Quoted,
        Fuzz.AnyOf("true", "false", "0x24", "0xF_f", "1_000", "+7", "0", "-0.0", @"'C:\pH µ'", "''", "\"🧪\""),
        Quoted.Array[0, 3].Select(items => $"[ {string.Join(", # and\n ", items)} ]"));

    private static readonly Gen<string> Keys = Gen.Select(Value, Fuzz.AnyOf(" = ", "=", "\t= "), Fuzz.AnyOf("\n", " # µ\n", "\r\n", "\n\n"))
        .Array[0, 4]
        .Select(lines => string.Concat(lines.Select((line, i) => $"key_{i}{line.Item2}{line.Item1}{line.Item3}")));

    private static readonly Gen<string> Document =
        Gen.Select(Keys, Gen.Select(Fuzz.AnyOf("[t{0}]", "[ pump . p-{0} ]", "[[phase]]"), Keys).Array[0, 4])
        .Select((top, tables) => top + string.Concat(tables.Select((table, i) => table.Item1.Replace("{0}", $"{i}") + "\n" + table.Item2)));

    [Fact]
    public void Every_document_of_the_subset_reads_as_tomlyn_reads_it() =>
        Assert.All(Fuzz.Draw(Document, 2000), bytes => AssertSame(Tomlyn(bytes), Toml.Parse(bytes)));

    [Fact]
    public void A_table_may_follow_its_child_but_only_once()
    {
        byte[] late = Encoding.UTF8.GetBytes("[model.feed]\na = 1\n[model]\nb = 2\n");

        AssertSame(Tomlyn(late), Toml.Parse(late));
        Assert.Equal(5, Assert.Throws<BadInput>(() => Toml.Parse([.. late, .. "[model]"u8])).Line);
    }

    [Fact]
    public void A_damaged_document_is_refused_with_a_line_or_reads_as_tomlyn_reads_it()
    {
        int accepted = 0;
        Assert.All(Fuzz.Mutate(Fuzz.Draw(Document, 10_000)), bytes =>
        {
            Table table;
            try
            {
                table = Toml.Parse(bytes);
            }
            catch (BadInput problem)
            {
                Assert.InRange(problem.Line, 1, bytes.Count(next => next is (byte)'\n' or (byte)'\r') + 1);
                return;
            }
            accepted++;
            AssertSame(Tomlyn(bytes), table);
        });

        Assert.InRange(accepted, 1000, 9000);
    }

    [Fact]
    public void A_damaged_recipe_or_board_is_read_or_refused_and_never_crashes()
    {
        byte[] recipe = File.ReadAllBytes(Repo.PathOf("firmware/recipes/kuba-a2.toml"));
        byte[] board = File.ReadAllBytes(Repo.PathOf("boards/devkit-analog/board.toml"));
        var outcomes = Fuzz.Mutate(Enumerable.Repeat(recipe, 5000)).Select(bytes => Xunit.Record.Exception(() => RecipeReader.Read(bytes, null)))
            .Concat(Fuzz.Mutate(Enumerable.Repeat(board, 5000)).Select(bytes => Xunit.Record.Exception(() => BoardReader.Read(bytes))));

        Assert.All(outcomes.Where(outcome => outcome is not null), outcome => Assert.IsType<BadInput>(outcome));
    }

    // Through Tomlyn's syntax tree, as scenarios are read. A lone CR ends a line for us, as it does for the old tools that write it.
    private static Section Tomlyn(byte[] bytes) =>
        new ScenarioToml(
            new SourceFile("fuzz", new UTF8Encoding(false, true).GetString(bytes).Replace("\r\n", "\n").Replace('\r', '\n'), null)).Read();

    private static void AssertSame(Section expected, Table actual)
    {
        Assert.Equal(expected.Settings.Keys.Order(), actual.Entries.Cast<Entry>().Select(entry => entry.Key).Order());
        foreach (Entry entry in actual.Entries)
        {
            object value = expected.Settings[entry.Key].Value;
            switch (entry.Kind)
            {
                case ValueKind.Table:
                    AssertSame((Section)value, (Table)entry.Content);
                    break;
                case ValueKind.Tables:
                    Assert.Equal(((List<Section>)value).Count, ((ArrayList)entry.Content).Count);
                    Assert.All(((List<Section>)value).Zip(((ArrayList)entry.Content).Cast<Table>()), pair => AssertSame(pair.First, pair.Second));
                    break;
                case ValueKind.List:
                    Assert.Equal((List<object>)value, ((ArrayList)entry.Content).Cast<object>());
                    break;
                case ValueKind.Number:
                    Assert.Equal((double)value, entry.Millionths / 1e6, 5.1e-7 + Math.Abs((double)value) * 1e-15);
                    break;
                default:
                    Assert.Equal(value, entry.Kind == ValueKind.Flag ? entry.Millionths == 1 : actual.Text(entry.Key));
                    break;
            }
        }
    }
}
