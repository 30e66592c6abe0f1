using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>
/// The fall of redox from its anoxic plateau as nitrate runs out (Naidoo and Buckley 2000, 3.2.1.2). It goes by the proportions of
/// the curve, so neither the probe's offset nor the knee's height and sharpness need be known.
/// </summary>
internal sealed class NitrateKnee() : BendDetector("nitrate_knee")
{
    public const int Unknown = int.MinValue;

    private const int LeastDrop = 35_000, ConvincingDrop = 80_000, LeastFallPerH = 40_000, FlatPerH = 12_000;

    /// <summary>Of the way from the floor to the plateau, in thousandths.</summary>
    private const int SurelyOut = 330, MaybeOut = 560;

    /// <summary>Where redox lay when there was surely no nitrate, if the caller knows. It makes the knee surer and sooner found.</summary>
    public int Floor = Unknown;

    /// <summary>
    /// A fall from above this is oxygen going. A caller that restarts the detector while there is oxygen has no need of it.
    /// </summary>
    public int AerobicAbove = 50_000;

    private int _plateau, _plateauFall, _steepest, _steepestAtS;

    protected override int Span => 5;

    protected override bool Look(int slope)
    {
        int fall = -slope;
        if (fall <= FlatPerH || fall <= _plateauFall)
        {
            _plateau = Latest;
            _plateauFall = fall;
            _steepest = 0;
            return false;
        }

        if (fall > _steepest)
        {
            _steepest = fall;
            _steepestAtS = SlopeAtS;
        }

        int drop = Fixed.Add(_plateau, -Latest), least = Fixed.Add(LeastFallPerH, 4 * SlopeNoise);
        int left = Floor == Unknown ? MaybeOut : Fixed.Scale(Fixed.Add(Latest, -Floor), 1000, Fixed.Add(_plateau, -Floor));
        bool easing = fall < _steepest / 10 * 7;
        bool fromPlateau = _plateau < AerobicAbove && (Floor == Unknown || Fixed.Add(_plateau, -Floor) > LeastDrop);
        bool isDeep = Floor != Unknown && drop >= ConvincingDrop;
        if (fromPlateau && drop >= LeastDrop && _steepest >= least && left <= (easing || isDeep ? MaybeOut : SurelyOut))
        {
            // The knee is where the fall sets in, which is before its steepest part by about a fifth of its length.
            return Found(_steepestAtS - Fixed.Scale(drop, 3600 / 5, _steepest), drop, Fixed.Scale(LeastDrop, least, _steepest));
        }

        if (easing && !fromPlateau)
            Rearm();
        return false;
    }

    protected override void Rearm() => _plateauFall = int.MaxValue;
}
