using NanoBioP.Core.Estimation;
using NanoBioP.Core.Messaging;

namespace NanoBioP.SimHost.Rig;

/// <summary>One of the values in the firmware's telemetry: a reading, a volume or an estimate.</summary>
internal sealed class TelemetryColumn(string name, int index, int places)
{
    private readonly double unit = Math.Pow(10, -places);

    public static IReadOnlyList<TelemetryColumn> All { get; } =
    [
        .. Telemetry.Measured.Split(' ').Concat(Estimator.Names()).Select((name, index) => new TelemetryColumn(
            name, index, index < Telemetry.MeasuredPlaces.Length ? Telemetry.MeasuredPlaces[index] - '0' : Telemetry.EstimatePlaces)),
    ];

    public string Name => name;

    public int Places => places;

    /// <summary>For a name that the firmware does not send, a column that never has a value.</summary>
    public static TelemetryColumn Named(string name) => All.FirstOrDefault(column => column.Name == name) ?? new(name, int.MaxValue, 0);

    /// <summary>NaN when there is no value.</summary>
    public double Of(Telemetry record) =>
        index < record.Values.Length && record.Values[index] is not Record.NoValue and int value ? value * unit : double.NaN;
}
