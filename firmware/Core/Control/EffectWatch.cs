using NanoBioP.Core.Recipes;
using NanoBioP.Core.Safety;
using NanoBioP.Core.Sensing;

namespace NanoBioP.Core.Control;

/// <summary>Locks a pump out when its witness does not move: the bottle is empty, the tube is off, or the probe is lying.</summary>
internal sealed class EffectWatch(Pump pump, Reading witness, Trips trips)
{
    public readonly Pump Pump = pump;

    private long _fromUl = pump.TotalUl;
    private int _worst;

    // After a reboot the effect may be long past, so nothing is asked until the next cycle.
    private bool _shown = true;

    /// <summary>Asks for the effect to be shown again, from here on.</summary>
    public void Restart()
    {
        _shown = false;
        _fromUl = Pump.TotalUl;
    }

    /// <summary>While not <paramref name="expected"/>, what is pumped is not held against the pump.</summary>
    public void Step(bool expected)
    {
        if (_shown)
            return;

        PumpSettings settings = Pump.Settings!;
        int value = settings.WitnessChange < 0 ? -witness.Value : witness.Value;
        if (Pump.TotalUl == _fromUl || value < _worst)
            _worst = value;
        if (Pump.TotalUl == _fromUl)
            return;

        _shown = !expected || !witness.IsGood || value - _worst >= (settings.WitnessChange < 0 ? -settings.WitnessChange : settings.WitnessChange);
        if (!_shown && Pump.TotalUl - _fromUl >= settings.NoEffectUl)
        {
            trips.LockOut(Pump.Output, true);
            _shown = true;
        }
    }

    /// <summary>For acid and base, which must show their effect again and again.</summary>
    public void StepAndRestart(bool expected)
    {
        Step(expected);
        if (_shown)
            Restart();
    }
}
