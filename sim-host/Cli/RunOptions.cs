using System.CommandLine;
using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Reports.Runs;
using NanoBioP.SimHost.Rig;

namespace NanoBioP.SimHost.Cli;

/// <summary>The options that run and hil share.</summary>
internal sealed class RunOptions
{
    private const int MostCycles = 1_000_000, LongestIntervalS = 86_400;

    private readonly Option<int?> cycles = new("--cycles")
    {
        Description = "How many cycles to run. Default: as the scenario says.",
        HelpName = "N",
    };

    private readonly Option<int> seed = new("--seed")
    {
        Description = "The same seed gives the same files.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<int> every = new("--every-s")
    {
        Description = "Seconds between rows of timeseries.csv.",
        HelpName = "N",
        DefaultValueFactory = _ => 30,
    };

    private readonly Option<int?> meanFrom = new("--mean-from")
    {
        Description = "The first cycle of the summary's means. Default: halfway.",
        HelpName = "N",
    };

    public Argument<string> Scenario { get; } = new("SCENARIO") { Description = "A built-in name (see nanobiop list) or a file." };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Change any value of the scenario. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public Option<string> Out { get; } = new("--out") { Description = "A new or empty folder. Default: out/SCENARIO.", HelpName = "DIR" };

    public Option<string> JUnit { get; } = new("--junit")
    {
        Description = "Write the verdicts on the scenario's expectations as XML.",
        HelpName = "FILE",
    };

    public Option<bool> Json { get; } = new("--json") { Description = "Print the summary as JSON." };

    public Command AddTo(Command command)
    {
        command.Arguments.Add(Scenario);
        foreach (var option in new Option[] { cycles, Set, seed, Out, every, meanFrom, JUnit, Json }.Reverse())
            command.Options.Insert(0, option);
        return command;
    }

    public RunPlan Plan(ParseResult parsed, Experiment experiment)
    {
        int most = experiment.Recipe.Cycles == Recipe.Endless ? MostCycles : experiment.Recipe.Cycles;
        int count = Within(cycles, parsed.GetValue(cycles), MostCycles) ?? Math.Min(experiment.Scenario.Cycles, most);
        if (parsed.GetValue(JUnit) is { } path && (string.IsNullOrWhiteSpace(path) || Path.Exists(path)))
            throw new InputException($"--junit \"{path}\" is empty or already exists, and is left as it is. Give a new file's name.");

        long everyMs = Within(every, parsed.GetValue(every), LongestIntervalS)!.Value * (long)Core.Recipes.Units.Second;
        return new RunPlan(
            count, parsed.GetValue(seed), parsed.GetValue(Set) ?? [], everyMs, Within(meanFrom, parsed.GetValue(meanFrom), count));
    }

    public static int? Within(Option option, int? value, int most) =>
        value is null || (value >= 1 && value <= most)
            ? value
            : throw new InputException($"{option.Name} is {value}. Give a number from 1 to {most}.");
}
