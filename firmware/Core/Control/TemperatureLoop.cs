using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sensing;
using NanoBioP.Core.Sequencing;

namespace NanoBioP.Core.Control;

/// <summary>Heats or cools to the setpoint. In a still vessel the probe would not feel the heater, so the loop then rests.</summary>
internal sealed class TemperatureLoop(Situation now)
{
    private readonly OnOff _heater = new();
    private readonly OnOff _cooler = new();

    /// <summary>Without <paramref name="settings"/> it rests.</summary>
    public int Wanted(TemperatureSettings? settings, Setpoints setpoints, long nowMs)
    {
        if (settings == null || now.Temperature is not { Quality: Quality.Good } reading)
        {
            if (_heater.IsOn)
                _heater.Force(false, nowMs);
            if (_cooler.IsOn)
                _cooler.Force(false, nowMs);
            return 0;
        }

        int excess = reading.Value - setpoints.TemperatureOf(settings), hysteresis = settings.Hysteresis;
        bool heat = excess < -hysteresis && settings.Heats, cool = excess > hysteresis && settings.Cools;
        return ((heat || _heater.IsOn) && _heater.Step(heat, excess >= 0, nowMs, settings) ? 1 << Output.Heater : 0)
            | ((cool || _cooler.IsOn) && _cooler.Step(cool, excess <= 0, nowMs, settings) ? 1 << Output.Cooler : 0);
    }
}
