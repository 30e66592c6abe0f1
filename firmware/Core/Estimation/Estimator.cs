using NanoBioP.Core.Messaging;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sequencing;
using NanoBioP.Core.Storage;

namespace NanoBioP.Core.Estimation;

/// <summary>The estimator's place in the step. It has no model yet, so it gives no values.</summary>
internal sealed class Estimator(Situation situation, Journal journal)
{
    public readonly int[] Values = [Record.NoValue, Record.NoValue];

    public static string[] Names() => ["po4_estimate_mg_l", "no3_estimate_mg_l"];

    public void Use(Recipe recipe) { }

    public void Step() { }

    public void Sample(int po4, int no3, int nh4, int ageS) { }

    public void Save(Packer packer) { }

    public void Restore(Unpacker saved) { }
}
