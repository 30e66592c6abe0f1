using System.Collections;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Safety;
using NanoBioP.Core.Sequencing;

namespace NanoBioP.Core.Control;

/// <summary>The recipe's control loops, stepped once a second, and the watch on what they dose.</summary>
internal sealed class Loops(Situation now, Ledger ledger, Doser doser, Trips trips, Alarms alarms, Journal journal)
{
    private const int WatchEveryS = 4;

    public readonly Setpoints Setpoints = new();
    public readonly NitrateLoop Nitrate = new(now, doser, journal);

    private readonly PhLoop _ph = new(now, ledger, doser, alarms);
    private readonly DoLoop _do = new(now, alarms);
    private readonly TemperatureLoop _temperature = new(now);
    private EffectWatch[] _watches = [];
    private Recipe? _recipe;
    private int _switches;
    private int _seconds;

    /// <summary>The phase's switches, with air, heater and cooler as the loops want them.</summary>
    public int Wanted => (now.Phase.Outputs & (_switches | ~(1 << Output.Air))) | (now.InCycle ? _switches & ~(1 << Output.Air) : 0);

    public void Use(Recipe recipe)
    {
        _recipe = recipe;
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

    public void Step()
    {
        Recipe recipe = _recipe!;
        _ph.Step(recipe.Ph, Setpoints);
        if (now.Phase.Kind == PhaseKind.Anoxic)
            Nitrate.Step();
        _switches = (_do.WantsAir(recipe.Do, Setpoints) ? 1 << Output.Air : 0) | _temperature.Wanted(recipe.Temperature, Setpoints);
        if (++_seconds == WatchEveryS)
            Watch();
    }

    private void Watch()
    {
        _seconds = 0;
        foreach (EffectWatch watch in _watches)
        {
            if (watch.Pump.Output is Output.Acid or Output.Base)
                watch.StepAndRestart(_ph.IsCorrecting);
            else
                watch.Step(now.Mixed && doser.SourceOf(watch.Pump.Output) != DoseSource.Operator);
        }
    }
}
