using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>Redox climbing in a closed vessel that is given nothing (Naidoo and Buckley 2000, 3.2.1.2). Restart it at each dose.</summary>
internal sealed class AirIngress() : BendDetector("air_ingress")
{
    /// <summary>Redox also recovers as acetate is used up, but more slowly, and by less.</summary>
    private const int LeastQuickClimb = 20_000, LeastSlopePerH = 300_000, LeastSlowClimb = 60_000;

    /// <summary>Redox is still answering the last dose for this long.</summary>
    private const int SettlingMinutes = 4;

    private int _lowest, _lowestAtS, _minutes;

    protected override int Span => 3;

    protected override bool Look(int slope)
    {
        if (_minutes < SettlingMinutes || Latest <= _lowest)
        {
            _minutes += _minutes < SettlingMinutes ? 1 : 0;
            _lowest = Latest;
            _lowestAtS = NowS;
        }

        bool quick = slope > Fixed.Add(LeastSlopePerH, 4 * SlopeNoise);
        int climb = Fixed.Add(Latest, -_lowest), least = quick ? LeastQuickClimb : LeastSlowClimb;
        return climb >= least && Found(quick ? SlopeAtS : _lowestAtS, climb, least / 2);
    }

    protected override void Rearm() => _minutes = 0;
}
