using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>
/// The oxygen uptake rate from the decay of DO while the air is off (Naidoo and Buckley 2000, 2.3.2.1), and kLa from the rise
/// before it. Where the pauses are too short for a lagging probe, the rate comes from that kLa and the oxygen balance instead.
/// </summary>
internal sealed class Respirometer
{
    public const int Unknown = -1;

    /// <summary>The probe is still catching up for this long after the air stops.</summary>
    private const int SettlingS = 40;

    private const int ShortestFitS = 20, LongestFitS = 300, ShortestBalanceS = 90, LongestBalanceS = 240;
    private const int LongestRiseS = 900, LongestGapS = 120;

    /// <summary>Below this the sludge is short of oxygen, and the decay no longer shows what it could use.</summary>
    private const int LeastDo = 700;

    private const int HourS = 3600;

    /// <summary>In thousandths of mg/L/h and of 1/h.</summary>
    public int Our = Unknown, Kla = Unknown;

    private bool _airWasOn, _running;
    private int _lastS, _offAtS;

    // The straight line through the decay
    private int _points;
    private long _sumT, _sumTT, _sumY, _sumTY;

    // The balance since the last result: where it began, and the deficit summed over the seconds of air
    private int _fromS, _fromDo;
    private long _deficitS;

    /// <summary>Takes a reading in thousandths of mg/L, with whether the air is on from now. True when <see cref="Our"/> is new.</summary>
    public bool Add(int timeS, int oxygen, bool airOn, int saturation)
    {
        int stepS = timeS - _lastS;
        bool wasOn = _airWasOn;
        _lastS = timeS;
        _airWasOn = airOn;
        if (!_running || stepS is < 0 or > LongestGapS)
        {
            _running = true;
            _offAtS = timeS;
            Begin(timeS, oxygen);
            return false;
        }

        if (wasOn)
        {
            _deficitS += (long)(saturation - oxygen) * stepS;
            _offAtS = timeS;
            return timeS - _fromS >= (Kla == Unknown ? LongestRiseS : LongestBalanceS) && Conclude(timeS, oxygen);
        }

        int t = timeS - _offAtS - SettlingS;
        if (t >= 0 && oxygen >= LeastDo)
        {
            _points++;
            _sumT += t;
            _sumTT += (long)t * t;
            _sumY += oxygen;
            _sumTY += (long)t * oxygen;
        }

        bool fitted = t >= ShortestFitS && _points >= 3;
        if (fitted && (airOn || t >= LongestFitS || oxygen < LeastDo))
            return Fit(timeS, oxygen);
        return airOn && timeS - _fromS >= ShortestBalanceS && Conclude(timeS, oxygen);
    }

    /// <summary>The air has stopped for good, or the probe has.</summary>
    public void Stop()
    {
        _running = false;
        Our = Unknown;
    }

    private bool Fit(int timeS, int oxygen)
    {
        long spread = (_points * _sumTT) - (_sumT * _sumT);
        if (spread > 0)
            Our = Fixed.Clamp(((_sumT * _sumY) - (_points * _sumTY)) * HourS / spread, 0, Fixed.Max);
        if (spread > 0 && _deficitS > 0)
        {
            long supplied = ((long)(oxygen - _fromDo) * HourS) + ((long)Our * (timeS - _fromS));
            int kla = Fixed.Clamp(supplied * 1000 / _deficitS, 0, Fixed.One);
            Kla = Kla == Unknown ? kla : Kla + ((kla - Kla) / 8);
        }

        _offAtS = timeS - SettlingS;
        Begin(timeS, oxygen);
        return spread > 0;
    }

    private bool Conclude(int timeS, int oxygen)
    {
        if (Kla != Unknown)
            Our = Fixed.Clamp(((_deficitS * Kla / 1000) - ((long)(oxygen - _fromDo) * HourS)) / (timeS - _fromS), 0, Fixed.Max);
        Begin(timeS, oxygen);
        return Kla != Unknown;
    }

    private void Begin(int timeS, int oxygen)
    {
        _fromS = timeS;
        _fromDo = oxygen;
        _deficitS = _sumT = _sumTT = _sumY = _sumTY = _points = 0;
    }
}
