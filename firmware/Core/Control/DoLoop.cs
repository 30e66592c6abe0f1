using NanoBioP.Core.Recipes;
using NanoBioP.Core.Safety;
using NanoBioP.Core.Sensing;
using NanoBioP.Core.Sequencing;

namespace NanoBioP.Core.Control;

/// <summary>Holds DO by switching the air. Without a good reading it aerates by the clock, so that the sludge still breathes.</summary>
internal sealed class DoLoop(Situation now, Setpoints setpoints, Alarms alarms)
{
    public DoSettings? Settings;

    /// <summary>From <see cref="WantsAir"/> until <see cref="Rest"/>.</summary>
    public bool IsActive;

    private readonly OnOff _air = new();
    private long _satisfiedMs = -1;

    // A checkpoint may have brought the alarm back.
    private bool _mayAlarm = true;

    /// <summary>For a phase with air.</summary>
    public bool WantsAir(long nowMs)
    {
        IsActive = true;
        Reading reading = now.Do;
        if (Settings is not { } settings || reading.Quality != Quality.Good)
        {
            _satisfiedMs = -1;
            return _air.Force(Settings == null || ByTheClock(Settings, nowMs - _air.SinceMs), nowMs);
        }

        int excess = reading.Value - setpoints.DoIn(now.Phase, settings), hysteresis = settings.Hysteresis;
        bool low = excess < -hysteresis;
        if (!low || _satisfiedMs < 0)
            _satisfiedMs = nowMs;
        if (low ? nowMs - _satisfiedMs >= settings.NoEffectMs : _mayAlarm)
            alarms.Set(Alarm.NoEffect, Output.Air, _mayAlarm = low);
        return _air.Step(low, excess > hysteresis, nowMs, settings);
    }

    public void Rest(long nowMs)
    {
        IsActive = false;
        _satisfiedMs = -1;
        _air.Force(false, nowMs);
    }

    private bool ByTheClock(DoSettings settings, long lastedMs) => _air.IsOn
        ? lastedMs < settings.FallbackOnMs || settings.FallbackOffMs == 0
        : lastedMs >= settings.FallbackOffMs && settings.FallbackOnMs > 0;
}
