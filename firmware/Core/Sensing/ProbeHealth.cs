using NanoBioP.Core.Recipes;

namespace NanoBioP.Core.Sensing;

/// <summary>Judges a stream of readings, in thousandths: out of range, jumping or stuck.</summary>
internal sealed class ProbeHealth(int lowest, int highest, int largestJump, int patienceMs)
{
    /// <summary>Without a new value for this long, a reading is stale.</summary>
    public const int StaleMs = 10 * Units.Second;

    /// <summary>A probe that misbehaved is not trusted until it has behaved for this long.</summary>
    private const int ProbationMs = 20 * Units.Second;
    private const int ShiftMs = 5 * Units.Second;
    private const long LongAgo = long.MinValue / 2;

    private int _last;
    private long _lastMs = LongAgo;
    private long _suspectUntilMs = LongAgo;
    private Quality _suspicion;
    private long _provokedMs;
    private long _shiftedUntilMs = LongAgo;

    public static ProbeHealth For(int kind) => kind switch
    {
        ProbeKind.Ph => new ProbeHealth(2000, 12_000, 1000, 60 * Units.Second),
        ProbeKind.Orp => new ProbeHealth(-1_000_000, 1_000_000, 250_000, 10 * Units.Minute),
        ProbeKind.Do => new ProbeHealth(-500, 25_000, 3000, 2 * Units.Minute),
        _ => new ProbeHealth(-5000, 70_000, 5000, 15 * Units.Minute),
    };

    /// <summary>Our own compensation is about to move the reading, which is no sign of life.</summary>
    public void ExpectShift(long nowMs) => _shiftedUntilMs = nowMs + ShiftMs;

    public void Forget()
    {
        _lastMs = _suspectUntilMs = LongAgo;
        _provokedMs = 0;
    }

    /// <summary>
    /// <paramref name="provoked"/> says that the reading has a reason to move. Only then does an unchanged one count towards
    /// being stuck, so a value that is truly flat is no fault.
    /// </summary>
    public Quality Judge(int value, long nowMs, bool provoked)
    {
        long elapsedMs = nowMs - _lastMs;
        int change = value - _last;
        _last = value;
        _lastMs = nowMs;
        if (value < lowest || value > highest)
            Suspect(Quality.OutOfRange, nowMs);
        else if ((change < 0 ? -change : change) > largestJump && elapsedMs <= StaleMs)
            Suspect(nowMs < _suspectUntilMs ? _suspicion : Quality.Jumping, nowMs);

        if (change != 0 && nowMs >= _shiftedUntilMs)
        {
            _provokedMs = 0;
            return nowMs < _suspectUntilMs ? _suspicion : Quality.Good;
        }

        if (change == 0 && provoked && elapsedMs <= patienceMs)
            _provokedMs += elapsedMs;
        return nowMs < _suspectUntilMs ? _suspicion : _provokedMs >= patienceMs ? Quality.Stuck : Quality.Good;
    }

    private void Suspect(Quality suspicion, long nowMs)
    {
        _suspicion = suspicion;
        _suspectUntilMs = nowMs + ProbationMs;
    }
}
