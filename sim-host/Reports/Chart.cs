namespace NanoBioP.SimHost.Reports;

/// <summary>What a chart shows. A value that is not finite leaves a gap. Series take the palette's colours in turn.</summary>
internal sealed class Chart(string title, string xLabel, string yLabel)
{
    private int nextColour;

    public string Title => title;

    public string XLabel => xLabel;

    public string YLabel => yLabel;

    public int Height { get; init; } = 240;

    public double? XMin { get; init; }

    public double? XMax { get; init; }

    public double? YMin { get; init; }

    public double? YMax { get; init; }

    public List<Curve> Curves { get; } = [];

    public List<Band> Bands { get; } = [];

    public List<Rule> Rules { get; } = [];

    public List<Strip> Strips { get; } = [];

    public Chart Line(string name, IEnumerable<double> x, IEnumerable<double> y, int? colour = null) =>
        Add(name, CurveStyle.Line, x, y, colour);

    public Chart Dashed(string name, IEnumerable<double> x, IEnumerable<double> y, int? colour = null) =>
        Add(name, CurveStyle.Dashed, x, y, colour);

    public Chart Points(string name, IEnumerable<double> x, IEnumerable<double> y, int? colour = null) =>
        Add(name, CurveStyle.Points, x, y, colour);

    /// <summary>Shades a stretch of the x axis. Bands with the same label, or the same tint, look alike.</summary>
    public Chart Band(double from, double to, string label, int? tint = null)
    {
        Bands.Add(new Band(from, to, label,
            tint ?? Bands.Find(band => band.Label == label)?.Tint ?? Bands.DistinctBy(band => band.Label).Count()));
        return this;
    }

    /// <summary>A vertical line, for an event.</summary>
    public Chart Marker(double x, string label)
    {
        Rules.Add(new Rule(x, label, Vertical: true));
        return this;
    }

    /// <summary>A horizontal line, for a set point or a limit.</summary>
    public Chart Level(double y, string label)
    {
        Rules.Add(new Rule(y, label, Vertical: false));
        return this;
    }

    /// <summary>One row of an on/off chart, which holds no curves.</summary>
    public Chart Strip(string name, IEnumerable<(double From, double To)> on)
    {
        Strips.Add(new Strip(name, [.. on]));
        return this;
    }

    /// <summary>As above, from samples: each state holds until the next sample.</summary>
    public Chart Strip(string name, IReadOnlyList<double> x, IReadOnlyList<bool> on) =>
        Strip(name, Enumerable.Range(0, x.Count).Where(i => on[i]).Select(i => (x[i], x[Math.Min(i + 1, x.Count - 1)])));

    private Chart Add(string name, CurveStyle style, IEnumerable<double> x, IEnumerable<double> y, int? colour)
    {
        int chosen = colour ?? nextColour;
        nextColour = Math.Max(nextColour, chosen + 1);
        Curves.Add(new Curve(name, style, x as double[] ?? [.. x], y as double[] ?? [.. y], chosen));
        return this;
    }
}

internal enum CurveStyle { Line, Dashed, Points }

internal sealed record Curve(string Name, CurveStyle Style, double[] X, double[] Y, int Colour);

internal sealed record Band(double From, double To, string Label, int Tint);

internal sealed record Rule(double At, string Label, bool Vertical);

internal sealed record Strip(string Name, (double From, double To)[] On);
