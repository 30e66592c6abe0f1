using System.CommandLine;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig.Traces;

namespace NanoBioP.SimHost.Cli;

internal static class ReplayVerb
{
    /// <summary>A board streams about 4 GB a year.</summary>
    private const long LargestBytes = 65_536 * InputFile.Megabyte;

    public static Command Create(Terminal terminal)
    {
        Argument<string> trace = new("TRACE") { Description = "From run --trace, or from a board by capture." };
        Option<bool> json = new("--json") { Description = "Print the result as JSON." };
        Command command = new("replay", """
            Run a recorded trace through the firmware again, and name the first difference.
            Example: nanobiop replay out/kuba-a2/run.trace
            """) { trace, json };

        command.SetAction((parsed, cancel) =>
        {
            string path = parsed.GetRequiredValue(trace);
            using var file = InputFile.Open(path, LargestBytes);
            var result = Replay.Of(file, path, cancel);
            if (result is { Identical: true, Complete: false })
                terminal.Warn($"{path} is cut off, as a board's trace always is. It was replayed as far as it is whole.");
            if (parsed.GetValue(json))
                terminal.WriteJson(result);
            else
                Print(terminal.Out, result);
            return Task.FromResult(result.Identical ? ExitCode.Success : ExitCode.CheckFailed);
        });
        return command;
    }

    private static void Print(TextWriter output, ReplayResult result)
    {
        string extent = $"{result.Steps} steps, {result.RelayEdges} relay edges and {result.Estimates} estimates";
        output.WriteLine(result.FirstDifference is not { } first
            ? $"Identical: {extent}, in {result.Boots} {(result.Boots == 1 ? "boot" : "boots")}."
            : $"""
                Not identical. After {extent} that agree, at {first.TimeS} s in boot {first.Boot}:
                  The trace:     {first.Recorded}
                  This firmware: {first.Replayed}
                """);
    }
}
