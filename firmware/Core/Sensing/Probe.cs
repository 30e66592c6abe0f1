using NanoBioP.Core.Drivers;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Sensing;

/// <summary>From a chip's value to a reading: calibrated, judged and aged.</summary>
internal sealed class Probe(int kind, IProbeDriver driver, Reading reading)
{
    public readonly int Kind = kind;
    public readonly IProbeDriver Driver = driver;
    public readonly Reading Reading = reading;
    public readonly ProbeHealth Health = ProbeHealth.For(kind);

    /// <summary>The chip's last value, before our own correction.</summary>
    public int Raw;

    /// <summary>Null until calibrated, and for a chip that keeps its own calibration.</summary>
    public Calibration? Correction;
    public bool IsOutOfReactor;

    /// <summary>A healthy probe rests until then. One that is failing or being calibrated is asked every second.</summary>
    public long DueMs;

    // pH steers the dosing and is read every second, DO every two, and the slow ones every three.
    private readonly int _restMs = kind == ProbeKind.Ph ? 0 : kind == ProbeKind.Do ? 1500 : 2500;
    private Quality _judged = Quality.Waiting;

    /// <summary>True when the reading's quality changed.</summary>
    public bool Sense(long nowMs, int temperature, bool provoked)
    {
        int raw = Driver.Read(nowMs, temperature);
        if (raw != Poll.Nothing)
        {
            Raw = raw;
            Reading.Value = Correction == null ? raw : Correction.Correct(raw, Kind == ProbeKind.Do);
            Reading.AtMs = nowMs;
            DueMs = IsOutOfReactor ? 0 : nowMs + _restMs;
            _judged = Health.Judge(Reading.Value, nowMs, provoked && !IsOutOfReactor);
        }
        else if (Reading.Quality == Quality.Absent)
        {
            Reading.AtMs = nowMs;
        }
        else if (nowMs - Reading.AtMs >= ProbeHealth.StaleMs)
        {
            _judged = Quality.Stale;
        }

        Quality before = Reading.Quality;
        Reading.Quality = IsOutOfReactor ? Quality.Calibrating : _judged;
        return Reading.Quality != before;
    }

    public void TakeOut()
    {
        IsOutOfReactor = true;
        DueMs = 0;
    }

    /// <summary>The move back from a buffer is not a jump.</summary>
    public void ReturnToReactor()
    {
        IsOutOfReactor = false;
        Health.Forget();
        _judged = Quality.Waiting;
    }
}
