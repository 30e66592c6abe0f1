using NanoBioP.Core.Estimation;
using NanoBioP.Core.Messaging;

namespace NanoBioP.Benchmarks.Station;

/// <summary>Telemetry with as many channels as a board's, each a six-hour wave between 6 and 8.</summary>
internal static class Synthetic
{
    private static readonly string[] Channels =
        [.. Telemetry.Measured.Split(' '), .. Estimator.Names(),
            .. "air nitrogen mixer heater cooler feed nitrate acid base waste decant".Split(' ')];

    public static Dictionary<string, float?> At(long utc) =>
        Channels.Index()
            .ToDictionary(channel => channel.Item, channel => (float?)Math.Round(7 + Math.Sin(utc * Math.Tau / 21_600 + channel.Index), 3));
}
