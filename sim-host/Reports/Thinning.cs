namespace NanoBioP.SimHost.Reports;

/// <summary>Drops what a chart has no room to show.</summary>
internal static class Thinning
{
    /// <summary>The indexes to draw: both ends, and of each bucket the lowest point, the highest, and a gap if it has one.</summary>
    public static IEnumerable<int> Keep(double[] y, int buckets)
    {
        if (y.Length <= 2 * buckets)
            return Enumerable.Range(0, y.Length);

        var kept = new SortedSet<int> { 0, y.Length - 1 };
        for (long bucket = 0; bucket < buckets; bucket++)
        {
            int lowest = -1, highest = -1, gap = -1;
            for (int i = (int)(bucket * y.Length / buckets); i < (bucket + 1) * y.Length / buckets; i++)
            {
                if (!double.IsFinite(y[i]))
                {
                    gap = i;
                    continue;
                }

                lowest = lowest < 0 || y[i] < y[lowest] ? i : lowest;
                highest = highest < 0 || y[i] > y[highest] ? i : highest;
            }

            kept.UnionWith([lowest, highest, gap]);
        }

        kept.Remove(-1);
        return kept;
    }

    /// <summary>Joins stretches that lie closer together than can be seen.</summary>
    public static List<(double From, double To)> Join(IEnumerable<(double From, double To)> stretches, double resolution)
    {
        var joined = new List<(double From, double To)>();
        foreach (var next in stretches.Order())
        {
            if (joined.Count > 0 && next.From - joined[^1].To <= resolution)
                joined[^1] = (joined[^1].From, Math.Max(joined[^1].To, next.To));
            else
                joined.Add(next);
        }

        return joined;
    }
}
