using System.Globalization;
using BenchmarkDotNet.Attributes;
using NanoBioP.SimHost.Biology;

namespace NanoBioP.Benchmarks;

/// <summary>The reference batch: 120 minutes unaerated and 240 with DO at 2, read every 10 minutes.</summary>
public class Asm2dBatch
{
    private const double AllowedErrorMgL = 1e-5;
    private const int FirstAeratedRow = 13;

    private readonly ProcessModel model = Models.Create(Asm2d.Id);
    private double[][] reference = [];

    [GlobalSetup]
    public void CheckAccuracy()
    {
        using var csv = new StreamReader(typeof(Asm2dBatch).Assembly.GetManifestResourceStream("batch.csv")!);
        reference = [.. csv.ReadToEnd().TrimEnd().Split('\n').Skip(1)
            .Select(line => line.Split(',').Skip(2).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];

        double error = LargestError();
        Console.WriteLine($"// Largest error: {error:0.0e0} g/m3");
        if (!(error <= AllowedErrorMgL))
            throw new InvalidOperationException($"An error of {error} makes the time meaningless.");
    }

    [Benchmark(Description = "ASM2d batch")]
    public double LargestError()
    {
        var batch = new Batch(model, reference[0]) { RelativeTolerance = 1e-6 };
        double largest = 0;
        for (int row = 1; row < reference.Length; row++)
        {
            if (row == FirstAeratedRow)
                batch.Hold("S_O2", 2);
            else
                batch.Run(10);

            for (int i = 0; i < batch.State.Length; i++)
                largest = Math.Max(largest, Math.Abs(batch.State[i] - reference[row][i]));
        }

        return largest;
    }
}
