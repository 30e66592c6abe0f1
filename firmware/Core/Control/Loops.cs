using System.Collections;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Safety;
using NanoBioP.Core.Sequencing;

namespace NanoBioP.Core.Control;

/// <summary>The recipe's control loops, stepped once a second, and the watch on what they dose.</summary>
internal sealed class Loops(Situation now, Setpoints setpoints, Ledger ledger, Doser doser, Trips trips, Alarms alarms, Journal journal)
{
    private const int WatchEveryS = 4;
    private const int Air = 1 << Output.Air;

    public readonly Setpoints Setpoints = setpoints;
    public readonly NitrateLoop Nitrate = new(now, doser, journal);

    private readonly DoLoop _do = new(now, setpoints, alarms);

    // Null until a recipe has such a loop, so that it costs neither time nor memory.
    private PhLoop? _ph;
    private TemperatureLoop? _temperature;

    private EffectWatch[] _watches = [];
    private int _switches;
    private int _seconds;

    public void Use(Recipe recipe)
    {
        if (recipe.Ph != null || _ph != null)
            (_ph ??= new PhLoop(now, Setpoints, ledger, doser, alarms)).Settings = recipe.Ph;
        if (recipe.Temperature != null || _temperature != null)
            (_temperature ??= new TemperatureLoop(now.Temperature, Setpoints)).Settings = recipe.Temperature;
        _do.Settings = recipe.Do;
        Nitrate.Use(recipe);
        var watches = new ArrayList();
        foreach (Pump? pump in ledger.Pumps)
        {
            if (pump?.Settings is { Witness: not ProbeKind.None } settings)
                watches.Add(new EffectWatch(pump, now.Readings[settings.Witness], trips));
        }
        _watches = (EffectWatch[])watches.ToArray(typeof(EffectWatch));
    }

    public void StartCycle()
    {
        foreach (EffectWatch watch in _watches)
            watch.Restart();
    }

    /// <summary>Returns what is then <see cref="Wanted"/>.</summary>
    public int Step(long nowMs)
    {
        Phase phase = now.Phase;
        int outputs = phase.Outputs;

        // Mixed, and meant to stay so: the only time that pH and temperature are controlled.
        bool reacting = (outputs & Output.Stirrers) != 0 && (now.Outputs & Output.Stirrers) != 0;
        _ph?.Step(reacting, nowMs);
        if (phase.Kind == PhaseKind.Anoxic)
            Nitrate.Step();
        int switches = _temperature == null ? 0 : _temperature.Wanted(reacting, nowMs);
        if ((outputs & Air) != 0)
            switches |= _do.WantsAir(nowMs) ? Air : 0;
        else if (_do.IsActive)
            _do.Rest(nowMs);
        if (++_seconds == WatchEveryS)
            Watch();

        return (outputs & ~Air) | (_switches = switches);
    }

    /// <summary>The phase's switches, with air, heater and cooler as the loops last wanted them.</summary>
    public int Wanted() => (now.Phase.Outputs & (_switches | ~Air)) | (now.InCycle ? _switches & ~Air : 0);

    private void Watch()
    {
        _seconds = 0;
        foreach (EffectWatch watch in _watches)
        {
            if (watch.IsTitrant)
                watch.Step(_ph is { IsCorrecting: true });
            else if (!watch.IsShown)
                watch.Step(now.Mixed && doser.SourceOf(watch.Pump.Output) != DoseSource.Operator);
        }
    }
}
