using BenchmarkDotNet.Attributes;
using NanoBioP.SimHost.Rig;

namespace NanoBioP.Benchmarks;

/// <summary>Six hours of a reactor: the firmware, its chips, the probes, the chemistry and the sludge.</summary>
public class ClosedLoopCycle
{
    private Bench bench = null!;

    [Params("kuba-a2", "sin-sbr")]
    public string Scenario { get; set; } = "";

    [GlobalSetup]
    public void Start() => bench = new Bench(Experiment.Load(Scenario), seed: 1);

    [Benchmark(Description = "Closed-loop cycle")]
    public void NextCycle() => bench.RunCycles(bench.CyclesDone + 1);
}
