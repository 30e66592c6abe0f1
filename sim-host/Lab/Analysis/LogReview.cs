using MathNet.Numerics.Statistics;
using NanoBioP.Core.Estimation;
using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Reports;

namespace NanoBioP.SimHost.Lab.Analysis;

/// <summary>What the firmware would make of someone's pH, redox or DO log: the faults of its probes and the bends of its curves.</summary>
internal static class LogReview
{
    private const double AeratedMgL = 0.3, ControlledPhRange = 0.2, LongestIntervalS = 600, OxygenMemoryMinutes = 3;
    private const int MostListed = 40;

    private static readonly (Quantity Quantity, int Kind)[] Probes =
        [(Quantity.Ph, ProbeKind.Ph), (Quantity.Redox, ProbeKind.Orp), (Quantity.Oxygen, ProbeKind.Do),
            (Quantity.Temperature, ProbeKind.Temperature)];

    public static Findings Analyse(DataFile file)
    {
        var findings = new Findings("Probe log");
        var logs = new List<ProbeLog>();
        foreach (var (quantity, kind) in Probes)
        {
            if (file.Find(quantity) is { } column && file.Series(file.Values(column, quantity)) is { Count: > 1 } readings)
                logs.Add(new ProbeLog(quantity.Name, kind, readings));
        }

        if (logs.Count == 0)
            throw new InputException($"{file.Path}: found no pH, redox or oxygen readings among {file.Table.Headings}. "
                + "Name a column with --ph, --redox or --oxygen.");

        ProbeFault[] faults = [.. logs.SelectMany(log => log.Faults).OrderBy(fault => fault.FromMinute)];
        Bend[] bends = [.. FindBends(file, logs, findings).OrderBy(bend => bend.Minute)];
        findings.Details["probes"] = logs.Select(log =>
            new { Probe = log.Name, Readings = log.Readings.Count, log.IntervalS, log.TrustedShare }).ToArray();
        findings.Details["faults"] = faults.Select(fault =>
            new { fault.Probe, fault.Kind, FromMin = fault.FromMinute, ToMin = fault.ToMinute }).ToArray();
        findings.Details["bends"] = bends.Select(bend => new { bend.Probe, bend.Name, TimeMin = bend.Minute, bend.Confidence }).ToArray();

        findings.AddTable(["Probe", "Readings", "Every (s)", "Trusted", "Faults", "Bends"], logs.Select(log => new[]
        {
            log.Name, $"{log.Readings.Count}", Findings.Show(Math.Round(log.IntervalS, 2)), $"{100 * log.TrustedShare:0.#}%",
            $"{log.Faults.Count}",
            $"{bends.Count(bend => bend.Probe == log.Name)}",
        }));
        findings.AddTable(["Fault", "Probe", "From (min)", "To (min)"],
            faults.Take(MostListed)
                .Select(fault => new[] { Words(fault.Kind), fault.Probe, $"{fault.FromMinute:0.0}", $"{fault.ToMinute:0.0}" }));
        findings.AddTable(["Bend", "Probe", "At (min)", "Confidence"],
            bends.Take(MostListed).Select(bend => new[] { Words(bend.Name), bend.Probe, $"{bend.Minute:0}", $"{100 * bend.Confidence:0}%" }));
        if (Math.Max(faults.Length, bends.Length) > MostListed)
            findings.Notes.Add($"only the first {MostListed} faults and bends are listed and drawn; --json has them all");

        findings.Charts.Add([.. logs.Select(log => Plot(log, faults.Take(MostListed), bends.Take(MostListed)))]);
        return findings;
    }

    private static string Words(string name) => name.Replace('_', ' ').Replace("do elbow", "DO elbow");

    private static IEnumerable<Bend> FindBends(DataFile file, List<ProbeLog> logs, Findings findings)
    {
        ProbeLog? Log(int kind) => logs.Find(log => log.Kind == kind && log.IntervalS <= LongestIntervalS);
        if (logs.Exists(log => log.IntervalS > LongestIntervalS))
            findings.Warnings.Add("Bends cannot be found in readings more than ten minutes apart.");

        var (ph, oxygen) = (Log(ProbeKind.Ph), Log(ProbeKind.Do));
        if (ph is not null && IsControlled(file, ph))
        {
            findings.Notes.Add("the pH is under control, or hardly moves, so it was not searched for bends");
            ph = null;
        }

        var phaseAt = PhaseAt(file, oxygen, findings);
        IEnumerable<Bend> Watch(ProbeLog? log, BendDetector detector, params string[] phases) =>
            log?.Bends(detector, minute => phaseAt is null || phases.Contains(phaseAt(minute))) ?? [];

        // Redox falls as oxygen goes, too, and goes on falling for a while.
        bool HadOxygen(double minute) => oxygen?.Readings.At(minute - OxygenMemoryMinutes) > AeratedMgL;
        bool Unaerated(double minute) => !HadOxygen(minute) && phaseAt?.Invoke(minute) is null or "anoxic" or "anaerobic" or "unaerated";

        // Any levelling of pH would pass for the end of release or uptake, so those two are sought only in their own phase.
        return
        [
            .. Log(ProbeKind.Orp)?.Bends(new NitrateKnee(), Unaerated) ?? [],
            .. Watch(ph, new AmmoniaValley(), "aerobic"),
            .. Watch(oxygen, new DoElbow(), "aerobic"),
            .. Watch(phaseAt is null ? null : ph, new ReleaseEnd(), "anaerobic"),
            .. Watch(phaseAt is null ? null : ph, new UptakeEnd(), "aerobic", "anoxic"),
        ];
    }

    private static bool IsControlled(DataFile file, ProbeLog ph)
    {
        double[] values = [.. ph.Trusted.Values.Where(double.IsFinite)];
        return !(values.Percentile(98) - values.Percentile(2) > ControlledPhRange)
            || file.All(Quantity.Acid).Concat(file.All(Quantity.Base)).Any(dosed => dosed.Values.Any(ml => ml > 0));
    }

    private static Func<double, string>? PhaseAt(DataFile file, ProbeLog? oxygen, Findings findings)
    {
        if (file.Phases is { } phases)
        {
            var rows = Series.Of(file.Minutes, Enumerable.Range(0, phases.Length).Select(row => (double)row));
            return minute => phases[(int)rows.At(minute)];
        }

        findings.Notes.Add("there is no Phase column, "
            + $"so {(oxygen is null ? "bends were sought throughout" : $"DO above {AeratedMgL} mg/L was taken as aerobic")}");
        return oxygen is null ? null : minute => oxygen.Readings.At(minute) > AeratedMgL ? "aerobic" : "unaerated";
    }

    private static Chart Plot(ProbeLog log, IEnumerable<ProbeFault> faults, IEnumerable<Bend> bends)
    {
        var quantity = Array.Find(Probes, probe => probe.Kind == log.Kind).Quantity;
        var chart = new Chart(quantity.Title, "Time (min)", quantity.Unit) { Height = 200 }
            .Line("", log.Readings.Minutes, log.Trusted.Values, Palette.Blue);
        double leastWidth = (log.Readings.Minutes[^1] - log.Readings.Minutes[0]) / 300;
        foreach (var fault in faults.Where(fault => fault.Probe == log.Name))
            chart.Band(fault.FromMinute, Math.Max(fault.ToMinute, fault.FromMinute + leastWidth), "", Palette.Vermilion)
                .Marker(fault.FromMinute, Words(fault.Kind));
        foreach (var bend in bends.Where(bend => bend.Probe == log.Name))
            chart.Marker(bend.Minute, Words(bend.Name));
        return chart;
    }
}
