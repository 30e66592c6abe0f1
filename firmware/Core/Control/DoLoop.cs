using NanoBioP.Core.Recipes;
using NanoBioP.Core.Safety;
using NanoBioP.Core.Sensing;
using NanoBioP.Core.Sequencing;

namespace NanoBioP.Core.Control;

/// <summary>Holds DO by switching the air. Without a good reading it aerates by the clock, so that the sludge still breathes.</summary>
internal sealed class DoLoop(Situation now, Alarms alarms)
{
    private readonly OnOff _air = new();
    private long _satisfiedMs = -1;

    public bool WantsAir(DoSettings? settings, Setpoints setpoints)
    {
        long nowMs = now.TimeMs;
        bool aerated = (now.Phase.Outputs & (1 << Output.Air)) != 0;
        if (!aerated || settings == null)
        {
            _satisfiedMs = -1;
            return aerated == _air.IsOn ? aerated : _air.Force(aerated, nowMs);
        }

        Reading reading = now.Do;
        if (!reading.IsGood)
        {
            _satisfiedMs = -1;
            long lastedMs = nowMs - _air.SinceMs;
            bool timed = _air.IsOn
                ? lastedMs < settings.FallbackOnMs || settings.FallbackOffMs == 0
                : lastedMs >= settings.FallbackOffMs && settings.FallbackOnMs > 0;
            return _air.Force(timed, nowMs);
        }

        int setpoint = setpoints.DoIn(now.Phase, settings);
        bool low = reading.Value < setpoint - settings.Hysteresis;
        if (!low || _satisfiedMs < 0)
            _satisfiedMs = nowMs;
        if (!low || nowMs - _satisfiedMs >= settings.NoEffectMs)
            alarms.Set(Alarm.NoEffect, Output.Air, low);
        return _air.Step(low, reading.Value > setpoint + settings.Hysteresis, nowMs, settings);
    }
}
