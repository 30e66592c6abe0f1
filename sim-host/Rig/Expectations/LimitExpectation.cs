using NanoBioP.SimHost.Rig.Setup;

namespace NanoBioP.SimHost.Rig.Expectations;

/// <summary>A column of cycles.csv stays within limits, in each cycle or on average.</summary>
internal sealed record LimitExpectation(string Column, double? Above, double? Below, int FromCycle, bool OfMean) : Expectation
{
    private string Name => (OfMean ? "mean " : "") + Column
        + (Above is null ? "" : $" above {Above}") + (Above is null || Below is null ? "" : " and") + (Below is null ? "" : $" below {Below}")
        + (FromCycle > 1 ? $" from cycle {FromCycle}" : "");

    public static LimitExpectation Read(Section table)
    {
        var limit = new LimitExpectation(
            table.Choice("column", null, [.. CycleResult.Columns.Select(column => column.Name)]),
            table.OptionalNumber("above", double.MinValue),
            table.OptionalNumber("below", double.MinValue),
            table.Integer("from_cycle", 1, min: 1),
            table.Choice("of", "each", "each", "mean") == "mean");
        if (limit is { Above: null, Below: null })
        {
            table.RejectUnknownKeys();
            throw table.Error("column", "this expects nothing of the column. Add below, above or both.");
        }

        return limit.Above >= limit.Below ? throw table.Error("below", "nothing is both above and below these limits. Swap them.") : limit;
    }

    public override Func<Verdict> Watch(Bench bench)
    {
        var valueOf = CycleResult.Columns.First(column => column.Name == Column).Of;
        var mean = new Mean();
        double lowest = double.NaN, highest = double.NaN;
        string? firstMiss = null;
        bench.CycleEnded += cycle =>
        {
            if (cycle.Cycle < FromCycle)
                return;

            double value = valueOf(cycle);
            mean.Add(value);
            (lowest, highest) = (double.MinNumber(lowest, value), double.MaxNumber(highest, value));
            if (!Allows(value))
                firstMiss ??= $"{(double.IsNaN(value) ? "no value" : $"{value:0.###}")} in cycle {cycle.Cycle}";
        };

        return () => mean.Count == 0 ? new Verdict(Name, false, $"no cycle from {FromCycle} on ended with a value")
            : OfMean ? new Verdict(Name, Allows(mean.Value), $"{mean.Value:0.###}")
            : new Verdict(Name, firstMiss is null, firstMiss ?? (lowest == highest ? $"{lowest:0.###}" : $"{lowest:0.###} to {highest:0.###}"));
    }

    private bool Allows(double value) => value > (Above ?? double.NegativeInfinity) && value < (Below ?? double.PositiveInfinity);
}
