using System.Globalization;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Lab.Sweeps;

/// <summary>One scenario value to vary: KEY=A,B,C, or KEY=LOW:HIGH:COUNT, or for random draws KEY=LOW:HIGH.</summary>
/// <param name="Values">The values to try; of a range without a count, its two ends.</param>
internal sealed record Axis(string Key, string[] Values, bool IsContinuous)
{
    public const string Seed = "seed";

    private const int MostSteps = 10_000;

    public static Axis Parse(string text)
    {
        InputException Problem(string cure) => new($"--vary {text}: {cure}");

        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } values])
            throw Problem("write KEY=A,B,C or KEY=LOW:HIGH:COUNT, such as feed.cod_mg_l=300:500:5.");

        string[] range = values.Split(':');
        if (range.Length == 1 || Cell.Finite(range[0]) is null)
            return new Axis(key, values.Split(',', StringSplitOptions.TrimEntries), IsContinuous: false);
        if (range.Length > 3 || Cell.Finite(range[0]) is not { } low || Cell.Finite(range[1]) is not { } high || low >= high)
            throw Problem("a range is LOW:HIGH:COUNT, with the lower number first and a point for decimals.");
        if (range.Length == 2)
            return new Axis(key, range, IsContinuous: true);

        return int.TryParse(range[2], out int count) && count is >= 2 and <= MostSteps
            ? new Axis(key, [.. Enumerable.Range(0, count).Select(step => Text(double.Lerp(low, high, step / (count - 1.0))))],
                IsContinuous: false)
            : throw Problem($"the third number is how many values to try, from 2 to {MostSteps}.");
    }

    public string Draw(Random random) => !IsContinuous ? Values[random.Next(Values.Length)]
        : Key == Seed ? $"{random.NextInt64((long)Cell.Finite(Values[0])!, (long)Cell.Finite(Values[1])! + 1)}"
        : Text(double.Lerp(Cell.Finite(Values[0])!.Value, Cell.Finite(Values[1])!.Value, random.NextDouble()));

    // The value is rounded before it is run, so that a row of the table can be run again as it is printed.
    private static string Text(double value) => value.ToString("G7", CultureInfo.InvariantCulture);
}
