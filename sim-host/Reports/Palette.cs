using OxyPlot;

namespace NanoBioP.SimHost.Reports;

/// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart, without their yellow, which is faint on white.</summary>
internal static class Palette
{
    public const int Blue = 0, Vermilion = 1, Green = 2, Purple = 3, Orange = 4, Sky = 5, Black = 6, Grey = 7;

    public static readonly OxyColor Muted = OxyColor.Parse("#52606d");
    public static readonly OxyColor Grid = OxyColor.Parse("#1a1f2933");

    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1f2933", "#8a949e"];

    public static OxyColor Colour(int index) => OxyColor.Parse(Colours[index % Colours.Length]);

    public static OxyColor Tint(int index) => OxyColor.FromAColor(24, Colour(index));
}
