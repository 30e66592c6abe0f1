using System.Collections.Concurrent;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig;

namespace NanoBioP.SimHost.Lab.Sweeps;

/// <param name="Means">One for each of <see cref="Sweep.Outcomes"/>, over the last cycles; NaN where it does not apply.</param>
internal sealed record SweepRun(string[] Values, double[] Means, string? Problem);

/// <summary>Many runs of one scenario. Each has a bench to itself and a place in the table, so the number of threads changes nothing.</summary>
internal sealed class Sweep
{
    private const int MostRuns = 100_000;

    private readonly string scenario;
    private readonly string[] settings;
    private readonly int seed;

    /// <param name="draws">Null for every combination.</param>
    public Sweep(string scenario, string[] settings, Axis[] axes, int? draws, int seed)
    {
        (this.scenario, this.settings, Axes, this.seed, IsGrid) = (scenario, settings, axes, seed, draws is null);
        if (axes.CountBy(axis => axis.Key).FirstOrDefault(key => key.Value > 1).Key is { } twice)
            throw new InputException($"--vary names {twice} twice.");
        if (draws is null && Array.Find(axes, axis => axis.IsContinuous) is { } open)
            throw new InputException(
                $"--vary {open.Key} needs a count, as in {open.Key}={open.Values[0]}:{open.Values[1]}:5, or give --draws.");
        if ((draws ?? axes.Aggregate(1.0, (runs, axis) => runs * axis.Values.Length)) > MostRuns)
            throw new InputException($"That is more than {MostRuns} runs. Use fewer values, or --draws.");

        var random = new Random(seed);
        Points = draws is { } count
            ? [.. Enumerable.Range(0, count).Select(_ => axes.Select(axis => axis.Draw(random)).ToArray())]
            : [.. axes.Aggregate<Axis, IEnumerable<string[]>>([[]], (points, axis) =>
                points.SelectMany(point => axis.Values.Select(value => (string[])[.. point, value])))];

        // A mistyped key, or a value out of range, should not wait until its run comes up.
        First = Load(Points[0]).Experiment;
        foreach (var (index, axis) in axes.Index())
        {
            foreach (string value in axis.Values.Length > 20 ? [axis.Values[0], axis.Values[^1]] : axis.Values)
                Load([.. Points[0].Select((usual, i) => i == index ? value : usual)]);
        }
    }

    public static IReadOnlyList<(string Name, Func<CycleResult, double> Of)> Outcomes { get; } =
        [.. CycleResult.Columns.Where(column => column.Name is not ("cycle" or "start_h"))];

    public Axis[] Axes { get; }

    public bool IsGrid { get; }

    public string[][] Points { get; }

    public Experiment First { get; }

    /// <summary>The runs that finished, in the order of <see cref="Points"/>: all of them, unless cancelled.</summary>
    public SweepRun[] Run(int cycles, int lastCycles, int threads, Action finishedOne, CancellationToken cancel)
    {
        var runs = new SweepRun?[Points.Length];
        var oneAtATime = Partitioner.Create(Enumerable.Range(0, Points.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneAtATime, new ParallelOptions { MaxDegreeOfParallelism = threads }, (index, loop) =>
        {
            if (cancel.IsCancellationRequested)
            {
                loop.Stop();
                return;
            }

            var run = RunOne(Points[index], cycles, lastCycles, cancel);
            if (!cancel.IsCancellationRequested)
            {
                runs[index] = run;
                finishedOne();
            }
        });
        return [.. runs.OfType<SweepRun>()];
    }

    private SweepRun RunOne(string[] point, int cycles, int lastCycles, CancellationToken cancel)
    {
        var last = new Queue<CycleResult>();
        string? problem;
        try
        {
            var (experiment, runSeed) = Load(point);
            var bench = new Bench(experiment, runSeed);
            bench.CycleEnded += result =>
            {
                last.Enqueue(result);
                if (last.Count > lastCycles)
                    last.Dequeue();
            };
            bench.RunCycles(cycles, cancel: cancel);
            problem = bench.CyclesDone < Math.Min(cycles, experiment.Recipe.Cycles > 0 ? experiment.Recipe.Cycles : cycles)
                ? $"stopped after {bench.CyclesDone} cycles"
                : null;
        }
        catch (InputException failure)
        {
            problem = failure.Message;
        }

        double Mean(Func<CycleResult, double> outcome) =>
            problem is null ? last.Select(outcome).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average() : double.NaN;

        return new SweepRun(point, [.. Outcomes.Select(outcome => Mean(outcome.Of))], problem);
    }

    private (Experiment Experiment, int Seed) Load(string[] point)
    {
        var chosen = Axes.Zip(point).ToLookup(each => each.First.Key == Axis.Seed);
        int runSeed = seed;
        if (chosen[true].FirstOrDefault().Second is { } text && !int.TryParse(text, out runSeed))
            throw new InputException($"--vary seed has the value {text}. A seed is a whole number, as in seed=1:10:10.");

        return (Experiment.Load(scenario, [.. settings, .. chosen[false].Select(each => $"{each.First.Key}={each.Second}")]), runSeed);
    }
}
