using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sequencing;

namespace NanoBioP.Core.Control;

/// <summary>Heats or cools to the setpoint. In a still vessel the probe would not feel the heater, so the loop then rests.</summary>
internal sealed class TemperatureLoop(Situation now)
{
    private readonly OnOff _heater = new();
    private readonly OnOff _cooler = new();

    public int Wanted(TemperatureSettings? settings, Setpoints setpoints)
    {
        long nowMs = now.TimeMs;
        if (settings == null || !now.Reacting || !now.Temperature.IsGood)
        {
            if (_heater.IsOn)
                _heater.Force(false, nowMs);
            if (_cooler.IsOn)
                _cooler.Force(false, nowMs);
            return 0;
        }

        int excess = now.Temperature.Value - setpoints.TemperatureOf(settings);
        bool heat = _heater.Step(settings.Heats && excess < -settings.Hysteresis, excess >= 0, nowMs, settings);
        bool cool = _cooler.Step(settings.Cools && excess > settings.Hysteresis, excess <= 0, nowMs, settings);
        return (heat ? 1 << Output.Heater : 0) | (cool ? 1 << Output.Cooler : 0);
    }
}
