using System;
using NanoBioP.Core.Drivers;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sensing;
using NanoBioP.Core.Sequencing;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Operation;

/// <summary>Takes one probe's calibration points, in the order that the EZO circuits need, each once the reading is steady.</summary>
internal sealed class ProbeSession(Probe probe, Situation now, Journal journal)
{
    private const int PatienceMs = 5 * Units.Minute;
    private const int LeastSlopePercent = 85;
    private const int MostSlopePercent = 110;

    public readonly Probe Probe = probe;
    public readonly string Target = ProbeKind.Name(probe.Kind);
    public int Points;
    public bool IsBusy;

    private readonly string[] _steps =
        (probe.Kind == ProbeKind.Ph ? "mid low high" : probe.Kind == ProbeKind.Orp ? "standard" : "air zero").Split(' ');
    private readonly int[] _raw = new int[3];
    private readonly int[] _reference = new int[3];
    private Steadiness? _steadiness;
    private long _giveUpMs;
    private string _outcome = "";

    public bool IsComplete => Points >= (Probe.Kind == ProbeKind.Ph ? 2 : 1);

    public string Advice =>
        IsBusy ? "waiting for a steady reading"
        : _outcome + (Points == _steps.Length ? "" : "next step: " + _steps[Points] + (IsComplete ? ", or " : ""))
            + (IsComplete ? "put the probe back and finish" : "");

    public void TakePoint(string step, Table keys)
    {
        int index = Spelling.IndexOf(step, _steps);
        Orders.Require(!IsBusy, "the last point is still being taken");
        Orders.Require(index == 0 || index == Points, "that step does not come now; " + Advice);

        _reference[index] = Probe.Kind switch
        {
            ProbeKind.Ph when step == "mid" => keys.Number("value", Units.Milli, 6000, 8000),
            ProbeKind.Ph when step == "low" => keys.Number("value", Units.Milli, 2000, 5500),
            ProbeKind.Ph => keys.Number("value", Units.Milli, 8500, 12_000),
            ProbeKind.Orp => keys.Number("value", Units.Milli, -1_000_000, 1_000_000),
            _ => index == 0 ? Water.OxygenSaturation(now.Temperature.IsGood ? now.Temperature.Value : Water.RoomTemperature) : 0,
        };
        Points = index;
        IsBusy = true;
        _steadiness = new Steadiness(Probe.Kind);
        _giveUpMs = now.TimeMs + PatienceMs;
    }

    public void Step()
    {
        if (!IsBusy)
            return;

        if (_steadiness == null && ((Ezo)Probe.Driver).Command is EzoCommand.Done or EzoCommand.Failed)
            Conclude(((Ezo)Probe.Driver).Command == EzoCommand.Done ? null : "the circuit did not take it");
        else if (now.TimeMs >= _giveUpMs)
            Conclude("no steady reading in five minutes");
        else if (_steadiness != null && now.TimeMs - Probe.Reading.AtMs < 4 * Units.Second && _steadiness.Add(Probe.Raw))
            Judge(_steadiness.Mean);
    }

    public Calibration Result(long utcSeconds)
    {
        int[] raw = new int[Points];
        int[] reference = new int[Points];
        Array.Copy(_raw, raw, Points);
        Array.Copy(_reference, reference, Points);
        return new Calibration(Target, utcSeconds, raw, reference);
    }

    private void Judge(int raw)
    {
        _steadiness = null;
        _raw[Points] = raw;
        string? objection = Objection(raw, _reference[Points]);
        if (objection != null || Probe.Driver is not Ezo ezo)
        {
            Conclude(objection);
            return;
        }

        string value = Decimals.Text(_reference[Points], 3);
        ezo.Send(Probe.Kind == ProbeKind.Ph ? "Cal," + _steps[Points] + "," + value
            : Probe.Kind == ProbeKind.Orp ? "Cal," + value
            : Points == 0 ? "Cal" : "Cal,0");
    }

    private string? Objection(int raw, int reference)
    {
        const string WrongLiquid = "the reading is too far from the standard; check the liquid and the probe";
        if (Probe.Kind == ProbeKind.Do && Points == 0)
            return raw < reference / 2 || raw > reference * 2 ? WrongLiquid : null;
        if (Probe.Kind != ProbeKind.Ph || Points == 0)
        {
            int largestOffset = Probe.Kind == ProbeKind.Orp ? 100_000 : 1000;
            return raw - reference > largestOffset || reference - raw > largestOffset ? WrongLiquid : null;
        }

        // An EZO circuit has already moved its reading to the mid buffer's value.
        int percent = (raw - (Probe.Driver is Ezo ? _reference[0] : _raw[0])) * 100 / (reference - _reference[0]);
        return percent is >= LeastSlopePercent and <= MostSlopePercent
            ? null
            : "the slope is " + Decimals.Text(percent, 0) + "%, outside 85 to 110%; check the buffer, then clean or replace the probe";
    }

    private void Conclude(string? objection)
    {
        string outcome = _steps[Points] + (objection == null ? " taken" : " refused: " + objection);
        journal.Event("calibration", Target, _steadiness == null ? _raw[Points] : Record.NoValue, outcome);
        journal.StateChanged = true;
        _outcome = outcome + "; ";
        IsBusy = false;
        if (objection == null)
            Points++;
    }
}
