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

    // A checkpoint may have brought the alarm back.
    private bool _mayAlarm = true;

    public bool WantsAir(bool aerated, DoSettings? settings, Setpoints setpoints, long nowMs)
    {
        if (!aerated || settings == null)
        {
            _satisfiedMs = -1;
            return _air.Force(aerated, nowMs);
        }

        Reading reading = now.Do;
        if (reading.Quality != Quality.Good)
        {
            _satisfiedMs = -1;
            long lastedMs = nowMs - _air.SinceMs;
            bool timed = _air.IsOn
                ? lastedMs < settings.FallbackOnMs || settings.FallbackOffMs == 0
                : lastedMs >= settings.FallbackOffMs && settings.FallbackOnMs > 0;
            return _air.Force(timed, nowMs);
        }

        int excess = reading.Value - setpoints.DoIn(now.Phase, settings), hysteresis = settings.Hysteresis;
        bool low = excess < -hysteresis;
        if (!low || _satisfiedMs < 0)
            _satisfiedMs = nowMs;
        if (low ? nowMs - _satisfiedMs >= settings.NoEffectMs : _mayAlarm)
            alarms.Set(Alarm.NoEffect, Output.Air, _mayAlarm = low);
        return _air.Step(low, excess > hysteresis, nowMs, settings);
    }
}
