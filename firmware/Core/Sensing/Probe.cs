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

    /// <summary>A healthy probe rests until then. One that is failing or being calibrated is asked every second.</summary>
    public long DueMs;

    private int _restMs = RestMs(kind);
    private Quality _judged = Quality.Waiting;

    /// <summary>True when the reading's quality changed.</summary>
    public bool Sense(long nowMs, int temperature, bool provoked)
    {
        Reading reading = Reading;
        Quality quality;
        int value = Driver.Read(nowMs, temperature);
        if (value != Poll.Nothing)
        {
            Raw = value;
            reading.Value = Correction == null ? value : value = Correction.Correct(value, Kind == ProbeKind.Do);
            reading.AtMs = nowMs;
            DueMs = nowMs + _restMs;
            _judged = quality = _judged == Quality.Calibrating ? _judged : Health.Judge(value, nowMs, provoked);
        }
        else
        {
            if (reading.Quality == Quality.Absent)
                reading.AtMs = nowMs;
            else if (nowMs - reading.AtMs >= ProbeHealth.StaleMs && _judged != Quality.Calibrating)
                _judged = Quality.Stale;
            quality = _judged;
        }

        if (quality == reading.Quality)
            return false;
        reading.Quality = quality;
        return true;
    }

    public void TakeOut()
    {
        _judged = Quality.Calibrating;
        DueMs = _restMs = 0;
    }

    /// <summary>The move back from a buffer is not a jump.</summary>
    public void ReturnToReactor()
    {
        _restMs = RestMs(Kind);
        Health.Forget();
        _judged = Quality.Waiting;
    }

    // pH steers the dosing and is read every second, DO every two, and the slow ones every three.
    private static int RestMs(int kind) => kind == ProbeKind.Ph ? 0 : kind == ProbeKind.Do ? 1500 : 2500;
}
