using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Control;

/// <summary>A switch that keeps its minimum on and off times.</summary>
internal sealed class OnOff
{
    public bool IsOn;
    public long SinceMs = -Units.Hour;

    /// <summary>Between <paramref name="start"/> and <paramref name="stop"/> lies the hysteresis.</summary>
    public bool Step(bool start, bool stop, long nowMs, SwitchSettings settings) => IsOn
        ? !stop || nowMs - SinceMs < settings.MinOnMs || Force(false, nowMs)
        : start && nowMs - SinceMs >= settings.MinOffMs && Force(true, nowMs);

    public bool Force(bool on, long nowMs)
    {
        if (on != IsOn)
            SinceMs = nowMs;
        return IsOn = on;
    }
}
