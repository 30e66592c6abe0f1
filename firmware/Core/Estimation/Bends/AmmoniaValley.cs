using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>The low point of pH where nitrification stops making acid and the air goes on stripping CO2.</summary>
internal sealed class AmmoniaValley() : BendDetector("ammonia_valley")
{
    private const int LeastSlopePerH = 60, LeastDrop = 30;

    private int _top, _steepest, _turnAtS;

    protected override int Span => 7;

    protected override bool Look(int slope)
    {
        int least = Fixed.Add(LeastSlopePerH, 3 * SlopeNoise);
        if (_steepest == 0 && (slope >= 0 || Latest > _top))
            _top = Latest;
        if (slope < -least && -slope > _steepest && Fixed.Add(_top, -Latest) > LeastDrop)
            _steepest = -slope;
        if (slope < 0)
            _turnAtS = SlopeAtS;

        // Slow nitrifiers leave a broad, flat bottom, which begins well before the ammonium has gone. The valley is its middle.
        int middleS = _turnAtS + ((SlopeAtS - _turnAtS) / 2);
        return _steepest > 0 && slope > least / 2 && Found(middleS, Fixed.Add(_steepest, slope), least);
    }

    protected override void Rearm()
    {
        _steepest = 0;
        _top = int.MinValue;
    }
}
