using System.Text;
using CsCheck;

namespace NanoBioP.Tests.Firmware;

/// <summary>Seeded inputs for the parsers: valid documents from generators, and the same with a few bytes changed.</summary>
internal static class Fuzz
{
    private static readonly byte[] Telling = Encoding.ASCII.GetBytes("[]{}\"'\\=,.:#_+-eEuUx019 \t\n\0tf");

    public static Gen<string> Text { get; } = AnyOf("a", "Z", " ", "\"", "\\", "'", "#", "\n", "\t", "\u0001", "é", "µ", "温", "🧪", "/", "]")
        .Array[0, 8].Select(parts => string.Concat(parts));

    public static Gen<string> Number { get; } =
        Gen.Select(Gen.Int[-9999, 9999], AnyOf("", ".5", ".125", ".000001", ".30000000000000004"), AnyOf("", "", "e2", "E-3", "e+1"))
        .Select((whole, fraction, power) => $"{whole}{fraction}{power}");

    public static Gen<string> AnyOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>The same draws on every run, so that a failure can be repeated.</summary>
    public static IEnumerable<byte[]> Draw(Gen<string> documents, int count)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
            yield return Encoding.UTF8.GetBytes(documents.Generate(random, null, out _));
    }

    public static IEnumerable<byte[]> Mutate(IEnumerable<byte[]> documents)
    {
        var random = new Random(7);
        foreach (byte[] document in documents)
        {
            var bytes = document.ToList();
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                int at = random.Next(bytes.Count + 1);
                if (random.Next(3) > 0 && at < bytes.Count)
                    bytes.RemoveAt(at);
                if (random.Next(3) > 0)
                    bytes.Insert(at, random.Next(8) == 0 ? (byte)random.Next(256) : Telling[random.Next(Telling.Length)]);
            }
            yield return [.. bytes];
        }
    }
}
