using NanoBioP.Core.Messaging;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Plants;

namespace NanoBioP.SimHost.Reports.Runs;

/// <summary>samples.csv: what a faultless operator would find in each sample that the recipe prompts for.</summary>
internal sealed class SampleSheet : IDisposable
{
    private const int Places = 2;

    private static readonly (string Name, Func<Liquor, double> Of)[] Assays =
    [
        ("po4_mg_l", liquor => liquor.PhosphateMgL),
        ("no3_mg_l", liquor => liquor.NitrateMgL),
        ("no2_mg_l", liquor => liquor.NitriteMgL),
        ("nh4_mg_l", liquor => liquor.AmmoniumMgL),
        ("acetate_mg_l", liquor => liquor.AcetateMgL),
        ("vss_g_l", liquor => liquor.VssGL),
    ];

    private readonly Bench bench;
    private readonly string path;
    private WholeFile? file;

    public SampleSheet(Bench bench, string folder)
    {
        (this.bench, path) = (bench, Path.Combine(folder, "samples.csv"));
        bench.Logged += Take;
    }

    /// <summary>A run that prompted for no sample leaves no file.</summary>
    public void Commit() => file?.Commit();

    public void Dispose() => file?.Dispose();

    private void Take(Event happening)
    {
        if (happening is not { Kind: "prompt", Name: "sample" })
            return;

        if (file is null)
        {
            file = new WholeFile(path);
            file.Writer.WriteLine($"time_min,cycle,phase,{string.Join(",", Assays.Select(assay => assay.Name))}");
        }

        var results = Assays.Select(assay => Math.Round(Math.Max(0, assay.Of(bench.Plant.Reactor)), Places));
        file.Writer.WriteLine($"{Math.Round(bench.NowMs / 60_000.0, 1)},{bench.Cycle},{bench.Phase},{string.Join(",", results)}");
    }
}
