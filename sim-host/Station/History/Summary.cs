namespace NanoBioP.SimHost.Station.History;

/// <summary>
/// The minimum, maximum and mean of every channel over a stretch of time. Keeping the extremes is what keeps a peak on a chart.
/// </summary>
internal sealed class Summary(float[] packed)
{
    private const int MinAt = 0, MaxAt = 1, MeanAt = 2, CountAt = 3, Stride = 4;

    private float[] cells = packed;

    public Summary() : this([])
    {
    }

    public byte[] Packed => Series.Pack(cells);

    public float? Min(int channel) => Cell(channel, MinAt);

    public float? Max(int channel) => Cell(channel, MaxAt);

    public float? Mean(int channel) => Cell(channel, MeanAt);

    public void Add(Row row)
    {
        for (int channel = row.Values.Length - 1; channel >= 0; channel--)
        {
            if (row[channel] is { } value)
                Merge(channel, [value, value, value, 1]);
        }
    }

    public void Add(Summary part)
    {
        for (int channel = part.cells.Length / Stride - 1; channel >= 0; channel--)
        {
            if (part.Mean(channel) is not null)
                Merge(channel, part.cells.AsSpan(channel * Stride, Stride));
        }
    }

    private float? Cell(int channel, int at) =>
        channel * Stride < cells.Length && cells[channel * Stride + CountAt] > 0 ? cells[channel * Stride + at] : null;

    private void Merge(int channel, ReadOnlySpan<float> part)
    {
        if (cells.Length <= channel * Stride)
            Array.Resize(ref cells, (channel + 1) * Stride);

        var whole = cells.AsSpan(channel * Stride, Stride);
        bool isFirst = whole[CountAt] == 0;
        whole[MinAt] = isFirst ? part[MinAt] : Math.Min(whole[MinAt], part[MinAt]);
        whole[MaxAt] = isFirst ? part[MaxAt] : Math.Max(whole[MaxAt], part[MaxAt]);
        whole[CountAt] += part[CountAt];
        whole[MeanAt] += (part[MeanAt] - whole[MeanAt]) * (part[CountAt] / whole[CountAt]);
    }
}
