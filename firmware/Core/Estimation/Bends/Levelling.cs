using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>A drift of pH, or of titration, that dies away because the process behind it has ended.</summary>
/// <param name="fraction">The drift has ended when it is down to one part in this many.</param>
internal abstract class Levelling(string name, int leastSlopePerH, int fraction) : BendDetector(name)
{
    private int _steepest;

    protected override bool Look(int slope)
    {
        int least = Fixed.Add(leastSlopePerH, 4 * SlopeNoise);
        if (Counts(slope) && Fixed.Abs(slope) > Fixed.Abs(_steepest))
            _steepest = slope;

        int size = Fixed.Abs(_steepest);
        return size >= least && (_steepest < 0 ? -slope : slope) < size / fraction && Found(SlopeAtS, size, least / 2);
    }

    protected abstract bool Counts(int slope);

    protected override void Rearm() => _steepest = 0;
}

/// <summary>Release lowers pH in sewage, but raises it when the feed is an acetate salt, so either drift counts.</summary>
internal sealed class ReleaseEnd() : Levelling("release_end", 150, 8)
{
    protected override int Span => 7;

    protected override bool Counts(int slope) => true;
}

/// <summary>Uptake raises pH, since the cell takes H2PO4- and leaves HPO4 2- to find a proton.</summary>
internal sealed class UptakeEnd() : Levelling("uptake_end", 150, 8)
{
    protected override int Span => 11;

    protected override bool Counts(int slope) => slope > 0;
}
