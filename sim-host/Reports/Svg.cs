using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;

namespace NanoBioP.SimHost.Reports;

/// <summary>Draws charts as one picture, one above the other, on a common x axis.</summary>
internal static partial class Svg
{
    public const int WideWidth = 900;

    /// <param name="id">Keeps the clip paths of several pictures in one page apart.</param>
    public static string Of(IReadOnlyList<Chart> stack, int width = WideWidth, string id = "c")
    {
        var range = XRange(stack);
        var body = new StringBuilder();
        int top = 0;
        for (int i = 0; i < stack.Count; i++)
        {
            bool firstWithBands = stack[i] == stack.FirstOrDefault(chart => chart.Bands.Count > 0);
            var layout = new ChartLayout(stack[i], width, range, showBandLabels: firstWithBands, showXLabel: i == stack.Count - 1);
            string drawn = SvgExporter.ExportToString(layout.Build(), width, layout.Height, isDocument: false, new PixelMeasurer());
            string shapes = ClipName().Replace(Wrapper().Replace(drawn, ""), $"$1{id}-{i}-");
            body.Append($"<g transform=\"translate(0 {top})\">")
                .Append($"<text y=\"19\" font-size=\"14\" font-weight=\"600\" fill=\"#1f2933\">{WebUtility.HtmlEncode(stack[i].Title)}</text>")
                .Append(Shapes().Replace(shapes, shape => FineDigits().Replace(shape.Value, "$1")))
                .Append("</g>");
            top += layout.Height;
        }

        string description = WebUtility.HtmlEncode(string.Join("; ", stack.Select(chart => chart.Title)));
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {top}\" role=\"img\" aria-label=\"{description}\" "
            + $"font-family=\"Helvetica, Arial, sans-serif\"><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{body}</svg>";
    }

    private static (double Min, double Max) XRange(IReadOnlyList<Chart> stack)
    {
        var (low, high) = ChartLayout.Extent(stack.SelectMany(chart => chart.Curves.SelectMany(curve => curve.X)
            .Concat(chart.Bands.SelectMany(band => new[] { band.From, band.To }))
            .Concat(chart.Strips.SelectMany(strip => strip.On).SelectMany(on => new[] { on.From, on.To }))));

        // A dot on the edge would be cut in half.
        double room = stack.Any(chart => chart.Curves.Exists(curve => curve.Style == CurveStyle.Points)) ? 0.015 * (high - low) : 0;
        double min = stack.Min(chart => chart.XMin) ?? low - room, max = stack.Max(chart => chart.XMax) ?? high + room;
        return (min, max > min ? max : min + 1);
    }

    [GeneratedRegex(@"^\uFEFF?\s*(<\?xml[^>]*>)?\s*<svg[^>]*>|</svg>\s*$|\r?\n\s*")]
    private static partial Regex Wrapper();

    [GeneratedRegex("(<clipPath id=\"|clip-path=\"url\\(#)clipPath")]
    private static partial Regex ClipName();

    [GeneratedRegex(" points=\"[^\"]*\"")]
    private static partial Regex Shapes();

    // A tenth of a pixel is fine enough, and nearly halves the file.
    [GeneratedRegex(@"(\.\d)\d+")]
    private static partial Regex FineDigits();

    /// <summary>OxyPlot's own measurer answers in points, which would crowd the legend.</summary>
    private sealed class PixelMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        private const double PixelsPerPoint = 96.0 / 72;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, "Helvetica", fontSize * PixelsPerPoint, fontWeight);
    }
}
