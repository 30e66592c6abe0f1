using NanoBioP.Core.Numerics;

namespace NanoBioP.Core.Estimation;

/// <summary>
/// Finds one kind of bend in a stream of readings, in thousandths, at any interval up to ten minutes.
/// It works on the means of whole minutes, so a log and a live probe are treated alike.
/// </summary>
internal abstract class BendDetector(string name)
{
    protected const int MinuteS = 60;
    private const int Kept = 16, LongestGapMinutes = 10;

    public readonly string Name = name;

    /// <summary>When the last bend was, which is some minutes before it is found.</summary>
    public int AtS;

    /// <summary>From 0 to 1000: how far that bend stood out from the noise and from the least that counts as one.</summary>
    public int Confidence;

    private readonly int[] _means = new int[Kept];
    private int _minutes, _noise, _binS, _binCount;
    private long _binSum;

    /// <summary>The time of the latest mean.</summary>
    protected int NowS;

    protected int Latest;

    /// <summary>True when this reading reveals a bend.</summary>
    public bool Add(int timeS, int value)
    {
        bool found = false;
        if (_binCount > 0 && (timeS - _binS >= MinuteS || timeS < _binS))
        {
            found = AddMean(_binS, (int)(_binSum / _binCount));
            _binSum = _binCount = 0;
        }

        if (_binCount++ == 0)
            _binS = timeS;
        _binSum += value;
        return found;
    }

    /// <summary>As <see cref="Add"/>, for a caller that has taken the mean of a minute or more itself.</summary>
    public bool AddMean(int timeS, int mean)
    {
        int gap = (timeS - NowS + (MinuteS / 2)) / MinuteS;
        if (timeS < NowS || gap > LongestGapMinutes)
            Restart();

        bool found = false;
        for (int left = _minutes == 0 || gap == 0 ? 1 : gap; left > 0; left--)
        {
            NowS = timeS - ((left - 1) * MinuteS);
            Push(_minutes == 0 ? mean : (int)(Latest + (((long)mean - Latest) / left)));
            found |= _minutes >= Span && Look(Slope());
        }

        return found;
    }

    /// <summary>Forgets the curve so far, as when a phase changes.</summary>
    public void Restart()
    {
        _minutes = 0;
        Rearm();
    }

    /// <summary>The minutes that a slope is fitted to.</summary>
    protected abstract int Span { get; }

    /// <summary>The time that the slope belongs to.</summary>
    protected int SlopeAtS => NowS - ((Span - 1) * MinuteS / 2);

    /// <summary>About one standard deviation of the slope, per hour.</summary>
    protected int SlopeNoise => Fixed.Scale(_noise, 210, Fixed.Root(Span * Span * Span));

    /// <summary>Called each minute with the slope per hour. True for a bend, through <see cref="Found"/>.</summary>
    protected abstract bool Look(int slope);

    protected abstract void Rearm();

    protected bool Found(int atS, int size, int least)
    {
        AtS = atS;
        Confidence = Fixed.Scale(size, 1000, Fixed.Add(size, least));
        Rearm();
        return true;
    }

    private void Push(int mean)
    {
        // Steps and bends would inflate a plain mean of the second differences, so one minute can raise it only a little.
        if (_minutes >= 2)
        {
            int jitter = Fixed.Abs(Fixed.Saturate((long)mean - Latest - Latest + _means[(_minutes - 2) % Kept])) / 2;
            _noise += jitter > _noise ? (_noise / 16) + 1 : -((_noise + 15) / 16);
            _noise = _noise > Fixed.One ? Fixed.One : _noise;
        }

        Latest = _means[_minutes++ % Kept] = mean;
    }

    private int Slope()
    {
        int span = Span;
        long sum = 0;
        for (int ago = 0; ago < span; ago++)
            sum += (long)(span - 1 - ago - ago) * _means[(_minutes - 1 - ago) % Kept];
        return Fixed.Saturate(sum * 6 * 60 / (span * ((span * span) - 1)));
    }
}
