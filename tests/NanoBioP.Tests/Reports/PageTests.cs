using System.Text.RegularExpressions;
using System.Xml.Linq;
using NanoBioP.SimHost.Reports;

namespace NanoBioP.Tests.Reports;

public class PageTests
{
    [Fact]
    public void Every_text_is_escaped()
    {
        const string Markup = "<b a=\"1\">&";
        var chart = new Chart(Markup, Markup, Markup).Line(Markup, [0, 1], [0, 1]).Points(Markup, [0], [1]).Band(0, 1, Markup)
            .Marker(0.5, Markup);

        string html = new Page(Markup, Markup).Heading(Markup).Text(Markup).Warning(Markup).Code(Markup).List([Markup])
            .Figures((Markup, Markup, Markup)).Table([Markup], [[Markup]]).Charts(chart).ToHtml();

        Assert.DoesNotContain("<b ", html);
        Assert.Contains(XDocument.Parse(Svg.Of([chart])).Descendants(), element => element.Value == Markup);
    }

    [Fact]
    public void Pictures_in_one_page_do_not_share_clip_paths()
    {
        var chart = new Chart("a", "x", "y").Line("", [0, 1], [0, 1]);

        string html = new Page("p").Charts(chart, chart).Charts(chart).ToHtml();

        string[] ids = [.. Regex.Matches(html, " id=\"([^\"]+)\"").Select(match => match.Groups[1].Value)];
        Assert.True(ids.Length >= 6);
        Assert.Distinct(ids);
    }

    [Theory]
    [InlineData]
    [InlineData(7.0)]
    [InlineData(0.0, 0.0)]
    [InlineData(double.NaN, double.PositiveInfinity, 3.0)]
    public void A_series_with_nothing_to_span_still_draws(params double[] y)
    {
        string svg = Svg.Of([new Chart("a", "x", "y").Line("", y.Select((_, i) => (double)i), y)]);

        Assert.DoesNotContain("NaN", svg);
        Assert.DoesNotContain("exception", svg, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Thinning_keeps_peaks_and_gaps()
    {
        double[] y = new double[100_000];
        (y[31_415], y[31_416], y[70_001]) = (9, -9, double.NaN);

        int[] kept = [.. Thinning.Keep(y, 500)];

        Assert.InRange(kept.Length, 500, 1502);
        Assert.Superset(new HashSet<int> { 0, 31_415, 31_416, 70_001, 99_999 }, kept.ToHashSet());
    }
}
