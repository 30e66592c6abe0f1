using System.CommandLine;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Lab;

namespace NanoBioP.SimHost.Cli.Lab;

/// <summary>The files of a verb that reads measurements, and the flags that settle how they are read.</summary>
internal sealed class DataOptions
{
    private readonly Argument<string[]> files = new("FILE") { Description = "CSV, TSV or Excel", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> time = new("--time") { HelpName = "HEADING", Description = "The column of time" };
    private readonly Option<string> timeUnit = new("--time-unit")
    {
        HelpName = "ms|s|min|h|d",
        Description = "The unit of time, if the file does not say",
    };
    private readonly NumberOption from = new("--from", "MIN", "The test starts at this minute; earlier rows are left out", -1e6, 1e8);
    private readonly NumberOption to = new("--to", "MIN", "Leave out rows after this minute", -1e6, 1e8);
    private readonly Option<string> sheet = new("--sheet") { HelpName = "NAME", Description = "The sheet of a workbook" };
    private readonly Option<string> decimalMark = new Option<string>("--decimal") { Description = "How to read 1,234 and 1.234" }
        .AcceptOnlyFromAmong("point", "comma");
    private readonly Option<string> dates = new Option<string>("--dates") { Description = "How to read 01/02/2025" }
        .AcceptOnlyFromAmong("day-first", "month-first");
    private readonly Dictionary<string, Option<string[]>> headings;
    private readonly UsualLength? usual;

    public DataOptions(Command command, UsualLength? usual, params Quantity[] quantities)
    {
        this.usual = usual;
        headings = quantities.ToDictionary(
            quantity => quantity.Name, quantity =>
                new Option<string[]>(quantity.Flag) { HelpName = "HEADING", Description = $"{quantity.Title}: the column that holds it" });

        // Without this, a mistyped option would be taken for a file.
        files.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
                result.AddError($"{command.Name} has no option {unknown.Value}.");
        });
        command.Add(files);
        foreach (var option in (Option[])[.. headings.Values, time, timeUnit, from, to, sheet, decimalMark, dates])
            command.Add(option);
    }

    public DataFile[] Read(ParseResult parsed, CancellationToken cancel)
    {
        bool? Is(Option<string> option, string value) => parsed.GetValue(option) is { } given ? given == value : null;

        var table = new TableOptions(parsed.GetValue(sheet), Is(decimalMark, "comma"), Is(dates, "day-first"));
        var options = new ReadingOptions(table, headings.ToDictionary(each => each.Key, each => parsed.GetValue(each.Value) ?? []))
        {
            Time = parsed.GetValue(time),
            TimeUnit = parsed.GetValue(timeUnit),
            FromMinute = parsed.GetValue(from),
            ToMinute = parsed.GetValue(to),
        };
        if (options.FromMinute >= options.ToMinute)
            throw new InputException("--from must come before --to.");

        return [.. parsed.GetValue(files)!.Select(path => new DataFile(Table.Read(path, table, cancel), options, usual))];
    }
}
