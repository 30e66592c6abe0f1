namespace NanoBioP.SimHost.Station.History;

/// <summary>A series thinned for a chart. <see cref="Utc"/> has the middle of each bucket that holds a record.</summary>
internal sealed record Plot(double BucketS, double[] Utc, Dictionary<string, Plot.Channel> Channels)
{
    public static async Task<Plot> OfAsync(Database database, string device, string topic, Period period, int points, string[]? wanted = null)
    {
        using var sql = database.OpenReader();
        if (Series.Find(sql, device, topic) is not { } series)
            return new Plot(0, [], []);

        // A bucket is a whole number of stored summaries, counted from 1970, so that a moving chart does not shimmer.
        long wishedMs = Math.Max(1, period.LengthMs / points);
        int level = Enumerable.Range(0, Summaries.Levels).LastOrDefault(candidate => Summaries.WidthMs(candidate) <= wishedMs, -1);
        long unitMs = level < 0 ? 1 : Summaries.WidthMs(level);
        long bucketMs = (wishedMs + unitMs - 1) / unitMs * unitMs;

        var buckets = new SortedList<long, Summary>();
        Summary BucketOf(long atMs) => buckets.TryGetValue(atMs / bucketMs, out var known) ? known : buckets[atMs / bucketMs] = new Summary();

        if (level < 0)
        {
            foreach (var row in series.Between(sql, period))
                BucketOf(row.AtMs).Add(row);
        }
        else
        {
            await CatchUpIfPossibleAsync(database, series);
            foreach (var (bucket, part) in Summaries.Read(sql, series.Id, level, period.FromMs / unitMs, (period.ToMs - 1) / unitMs))
                BucketOf(bucket * unitMs).Add(part);
        }

        return new Plot(
            bucketMs / 1000.0,
            [.. buckets.Keys.Select(bucket => (bucket * bucketMs + bucketMs / 2) / 1000.0)],
            series.Channels.Index()
                .Where(channel => wanted?.Contains(channel.Item) ?? true)
                .ToDictionary(channel => channel.Item, channel => ChannelOf(buckets.Values, channel.Index)));
    }

    private static Channel ChannelOf(IList<Summary> buckets, int index) => new(
        [.. buckets.Select(bucket => bucket.Min(index))],
        [.. buckets.Select(bucket => bucket.Mean(index) is { } mean ? (float?)Math.Round(mean, 3) : null)],
        [.. buckets.Select(bucket => bucket.Max(index))]);

    private static async Task CatchUpIfPossibleAsync(Database database, Series series)
    {
        try
        {
            await Summaries.CatchUpAsync(database, series.Id);
        }
        catch (IOException)
        {
            // A full disk is reported where records are refused. What has been summarised can still be drawn.
        }
    }

    internal sealed record Channel(float?[] Min, float?[] Mean, float?[] Max);
}
