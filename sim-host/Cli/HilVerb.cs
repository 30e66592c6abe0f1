using System.CommandLine;
using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Expectations;
using NanoBioP.SimHost.Rig.Links;
using NanoBioP.SimHost.Rig.Setup;

namespace NanoBioP.SimHost.Cli;

internal static class HilVerb
{
    private const int LongestWaitS = 3600;

    public static Command Create(Terminal terminal)
    {
        var options = new RunOptions();
        var link = new LinkOptions();
        Option<bool> realTime = new("--real-time") { Description = "Follow the wall clock. Default: lockstep, as fast as the board can go." };
        Option<int> wait = new("--wait-s")
        {
            Description = "How long the board may stay silent.",
            HelpName = "N",
            DefaultValueFactory = _ => 60,
        };
        var command = options.AddTo(new Command("hil", """
            Be the reactor for a real board: hardware in the loop.
            Example: nanobiop hil kuba-a2 --link /dev/ttyUSB0 --cycles 1 --junit hil.xml
            """) { link.Link, link.Baud, realTime, wait });

        command.SetAction((parsed, cancel) =>
        {
            var planned = Experiment.Load(parsed.GetRequiredValue(options.Scenario), parsed.GetValue(options.Set));
            var job = new RunJob(terminal, options, parsed, planned);
            int waitS = RunOptions.Within(wait, parsed.GetValue(wait), LongestWaitS)!.Value;

            using var port = link.Open(parsed, out var stream);
            var line = new BoardLine(stream, TimeSpan.FromSeconds(waitS), cancel);
            string profile = Meet(line, parsed.GetRequiredValue(link.Link), terminal);
            var experiment =
                new Experiment(planned.Scenario with { Board = new SourceFile($"the board's {BoardReader.FileName}", profile, null) });
            var board = new RemoteFirmware(line, profile, cancel);
            var bench = new Bench(experiment, job.Plan.Seed, board);
            board.RealTime = parsed.GetValue(realTime) ? bench.Rack : null;
            bench.Rack.Printed += text => terminal.Error.WriteLine($"board: {text}");
            return Task.FromResult(job.Run(bench, () => [Serve(bench, job.Plan.Cycles, line, board, cancel)], cancel));
        });
        return command;
    }

    private static string Meet(BoardLine line, string link, Terminal terminal)
    {
        terminal.Error.WriteLine($"Waiting for a board on {link}.");
        try
        {
            return line.AwaitHello();
        }
        catch (TimeoutException silence)
        {
            throw new InputException(
                $"{link}: {silence.Message}. Check the wiring or address, --baud, and that its board.toml has [link] with mode = \"hil\".");
        }
    }

    private static Verdict Serve(Bench bench, int cycles, BoardLine line, RemoteFirmware board, CancellationToken cancel)
    {
        const string Name = "the board keeps its link and does not restart";
        try
        {
            bench.RunCycles(cycles, cancel: cancel);
        }
        catch (Exception lost) when (lost is TimeoutException or InvalidDataException)
        {
            return new Verdict(Name, false, $"lost at {AlarmExpectation.Hours(bench.NowMs)}: {lost.Message}");
        }
        catch (OperationCanceledException)
        {
            // The files are finished all the same.
        }
        finally
        {
            line.End();
        }

        return new Verdict(Name, board.Restarts == 0, $"restarts: {board.Restarts}; damaged frames from the board: {line.DamagedFrames}");
    }
}
