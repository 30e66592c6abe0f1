using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Expectations;

namespace NanoBioP.SimHost.Reports.Runs;

/// <summary>Streams a run into its folder. The files appear, whole, when it finishes, however far it got.</summary>
internal sealed class RunRecorder : IDisposable
{
    public const string ReportName = "report.html";
    private const int CyclePlaces = 4;

    private readonly Bench bench;
    private readonly RunPlan plan;
    private readonly string folder;
    private readonly WholeFile seriesFile, cyclesFile, eventsFile;
    private readonly EventsCsv events;
    private readonly SampleSheet samples;
    private readonly Func<Verdict>[] verdicts;

    public RunRecorder(Bench bench, RunPlan plan, string folder)
    {
        (this.bench, this.plan, this.folder) = (bench, plan, folder);
        seriesFile = new WholeFile(Path.Combine(folder, "timeseries.csv"));
        cyclesFile = new WholeFile(Path.Combine(folder, "cycles.csv"));
        eventsFile = new WholeFile(Path.Combine(folder, "events.csv"));
        events = new EventsCsv(eventsFile.Writer);
        samples = new SampleSheet(bench, folder);
        verdicts = [.. bench.Experiment.Expectations.Select(expectation => expectation.Watch(bench))];

        History = new RunHistory(bench, plan.Cycles);
        History.Reported += new TimeSeriesCsv(seriesFile.Stream, bench, plan.EveryMs).Write;
        History.Logged += events.Write;

        var cycleRows = new NumberRows(cyclesFile.Stream);
        cycleRows.WriteHeadings(CycleResult.Columns.Select(column => column.Name));
        bench.CycleEnded += cycle =>
        {
            foreach (var column in CycleResult.Columns)
                cycleRows.Add(column.Of(cycle), CyclePlaces);
            cycleRows.EndRow();
        };
    }

    public RunHistory History { get; }

    /// <param name="further">Verdicts on the run itself, beside the scenario's expectations.</param>
    public RunSummary Finish(params IEnumerable<Verdict> further)
    {
        events.Dispose();
        seriesFile.Commit();
        cyclesFile.Commit();
        eventsFile.Commit();
        samples.Commit();

        var summary = RunSummary.Of(bench, plan, History, folder, [.. further, .. verdicts.Select(verdict => verdict())]);
        WholeFile.Write(Path.Combine(folder, ReportName), RunReport.Of(bench.Experiment, summary, History));
        if (RunReport.Picture(bench.Experiment, History) is { } picture)
            WholeFile.Write(Path.Combine(folder, "cycle.svg"), picture);
        return summary;
    }

    public void Dispose()
    {
        events.Dispose();
        seriesFile.Dispose();
        cyclesFile.Dispose();
        eventsFile.Dispose();
        samples.Dispose();
    }
}
