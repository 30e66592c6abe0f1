using System.Globalization;

namespace NanoBioP.Tests.Biology;

/// <summary>The DTU/Lund values in Samples.</summary>
internal static class Reference
{
    public static string[] Lines(string file) => File.ReadAllLines(Repo.PathOf($"tests/NanoBioP.Tests/Biology/Samples/{file}.csv"));

    public static double[][] Rows(string file, int skipColumns) => Parse(Lines(file), skipColumns);

    public static double[][] Parse(IEnumerable<string> lines, int skipColumns) =>
        [.. lines.Skip(1).Select(line => line.Split(',').Skip(skipColumns).Select(Number).ToArray())];

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static double LargestDifference(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max();
}
