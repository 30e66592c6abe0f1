using NanoBioP.Core.Drivers;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Sensing;

/// <summary>A board's probes, and what ought to move each of them.</summary>
internal sealed class Probes
{
    private const int MovesPh = (1 << Output.Acid) | (1 << Output.Base) | (1 << Output.Feed) | (1 << Output.Nitrate);
    private const int MovesOrp = (1 << Output.Air) | (1 << Output.Feed) | (1 << Output.Nitrate);
    private const int MovesTemperature = (1 << Output.Heater) | (1 << Output.Cooler);
    private const int PhAfterEffectMs = 2 * Units.Minute;

    // Compensation follows the last good temperature in steps. If it flickered with the thermometer, a frozen probe would look alive.
    private const int TemperatureStep = 250;

    // Without air DO comes to rest near zero, and with air near saturation.
    private const int LowestMovingDo = 500;
    private const int HighestMovingDo = 5000;

    /// <summary>By <see cref="ProbeKind"/>; null where the board has none.</summary>
    public readonly Probe?[] All = new Probe[ProbeKind.Count];

    private readonly Reading[] _readings;
    private long _phMovesUntilMs;
    private int _temperature = Poll.Nothing;

    public Probes(Board board, Hardware hardware, Reading[] readings)
    {
        _readings = readings;
        var converters = new Ads1115?[4];
        for (int kind = 0; kind < All.Length; kind++)
        {
            if (board.Probes[kind] is not { } wiring)
                continue;

            IProbeDriver driver;
            if (wiring.Chip == ProbeChip.Ezo)
            {
                driver = new Ezo(hardware.I2c, wiring.Address, kind is ProbeKind.Ph or ProbeKind.Do);
            }
            else if (wiring.Chip == ProbeChip.Ds18b20)
            {
                hardware.OneWire.Open(board.OneWireRxPin, board.OneWireTxPin);
                driver = new Ds18b20(hardware.OneWire);
            }
            else
            {
                Ads1115 converter = converters[wiring.Address & 3] ?? new Ads1115(hardware.I2c, wiring.Address);
                converters[wiring.Address & 3] = converter;
                converter.Use(wiring.Channel);
                driver = new AnalogProbe(converter, wiring, kind);
            }
            All[kind] = new Probe(kind, driver, readings[kind]);
        }
    }

    /// <summary><paramref name="recent"/> holds the outputs that were on in the last second. True when a quality changed.</summary>
    public bool Sense(long nowMs, int recent)
    {
        Reading thermometer = _readings[ProbeKind.Temperature];
        bool changed = All[ProbeKind.Temperature] is { } first && nowMs >= first.DueMs
            && first.Sense(nowMs, Poll.Nothing, (recent & MovesTemperature) != 0);
        if (thermometer.Quality == Quality.Good
            && (thermometer.Value - TemperatureStep > _temperature || thermometer.Value + TemperatureStep < _temperature))
        {
            Compensate(thermometer.Value, nowMs);
        }
        int temperature = _temperature;

        bool mixed = (recent & Output.Stirrers) != 0;
        if ((recent & MovesPh) != 0)
            _phMovesUntilMs = nowMs + PhAfterEffectMs;
        changed |= All[ProbeKind.Ph] is { } ph && ph.Sense(nowMs, temperature, mixed && nowMs < _phMovesUntilMs);
        changed |= All[ProbeKind.Orp] is { } redox && nowMs >= redox.DueMs && redox.Sense(nowMs, temperature, mixed && (recent & MovesOrp) != 0);
        if (All[ProbeKind.Do] is not { } oxygen || nowMs < oxygen.DueMs)
            return changed;

        int level = oxygen.Reading.Value;
        bool moves = (recent & (1 << Output.Air)) != 0 ? level < HighestMovingDo : mixed && level > LowestMovingDo;
        return changed | oxygen.Sense(nowMs, temperature, moves);
    }

    private void Compensate(int temperature, long nowMs)
    {
        _temperature = temperature;
        All[ProbeKind.Ph]?.Health.ExpectShift(nowMs);
        All[ProbeKind.Do]?.Health.ExpectShift(nowMs);
    }
}
