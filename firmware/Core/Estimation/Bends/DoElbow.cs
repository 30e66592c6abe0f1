using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>The sudden climb of DO, under steady air, when ammonium is gone and the sludge's demand drops.</summary>
internal sealed class DoElbow() : BendDetector("do_elbow")
{
    private const int LeastClimb = 700, LeastSlopePerH = 3000, LeastShelfMinutes = 10, LeastShelf = 200;

    private int _shelf, _shelfSlope, _shelfMinutes, _steepest, _steepestAtS;

    protected override int Span => 5;

    protected override bool Look(int slope)
    {
        int least = Fixed.Add(LeastSlopePerH, 3 * SlopeNoise);
        if (slope < least || slope <= _shelfSlope)
        {
            // The climb from nothing when the air comes on has no shelf before it.
            _shelfMinutes = Latest < LeastShelf ? 0 : _shelfMinutes + 1;
            _shelf = Latest;
            _shelfSlope = slope;
            _steepest = 0;
            return false;
        }

        if (slope > _steepest)
        {
            _steepest = slope;
            _steepestAtS = SlopeAtS;
        }

        if (slope > _steepest / 10 * 8)
            return false;
        if (_shelfMinutes >= LeastShelfMinutes && Fixed.Add(Latest, -_shelf) >= LeastClimb && _steepest / 2 > _shelfSlope)
            return Found(_steepestAtS, _steepest, least / 2);
        if (_shelfMinutes < LeastShelfMinutes)
            Rearm();
        return false;
    }

    protected override void Rearm()
    {
        _shelfSlope = int.MaxValue;
        _shelfMinutes = 0;
    }
}
