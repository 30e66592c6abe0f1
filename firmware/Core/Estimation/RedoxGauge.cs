using NanoBioP.Core.Recipes;
using NanoBioP.Core.Storage;
using static NanoBioP.Core.Numerics.Fixed;

namespace NanoBioP.Core.Estimation;

/// <summary>
/// Reads redox as a gauge of nitrate with two marks, "about gone" and "some left". It learns where redox lies with none and with
/// plenty from the reactor itself, and assumes of the curve between them only that it rises.
/// </summary>
internal sealed class RedoxGauge(Survey survey, Observer observer)
{
    private const int Unknown = NitrateKnee.Unknown, NernstMvPerPh = 59, LeastSpan = 40_000, MostCreep = 10_000, Rising = 2_000;
    private const int SettlingMinutes = 15, AfterOxygenMinutes = 20;

    /// <summary>Thousandths of the span.</summary>
    private const int LowMark = 450, HighMark = 600;

    private const int MgL = One / Slot.NitrogenMg;

    /// <summary>The last minute's mean as it would be at pH 7, in thousandths of a mV.</summary>
    public int Redox = Survey.Missing;

    public int Floor = Unknown;

    /// <summary>Whether the nitrate is about gone.</summary>
    public bool IsLow;

    private int _span, _top, _anaerobicMinutes, _minutesWithoutOxygen, _minutesDosed;

    public bool Works => Redox != Survey.Missing && Floor != Unknown;

    public void Minute(PhaseKind kind, bool dosed)
    {
        int before = Redox;
        IsLow = false;
        Redox = survey.Redox == Survey.Missing || survey.Ph == Survey.Missing
            ? survey.Redox
            : survey.Redox + ((survey.Ph - (7 * One)) / 1000 * NernstMvPerPh);
        _minutesWithoutOxygen = survey.HadOxygen ? 0 : Add(_minutesWithoutOxygen, 1);
        _minutesDosed = dosed ? Add(_minutesDosed, 1) : 0;

        if (kind != PhaseKind.Anaerobic && _anaerobicMinutes >= SettlingMinutes && before != Survey.Missing)
            LearnFloor(before);
        _anaerobicMinutes = kind == PhaseKind.Anaerobic && !survey.HadOxygen ? _anaerobicMinutes + 1 : 0;
        if (!Works || before == Survey.Missing || kind <= PhaseKind.Anaerobic || _minutesWithoutOxygen < AfterOxygenMinutes)
            return;

        int height = Redox - Floor, span = _span > _top ? _span : _top;
        _top = height > _top ? height : _top;
        if (span < LeastSpan)
            return;

        int level = Scale(height, 1000, span);
        IsLow = level < LowMark && Redox - before < Rising && _minutesDosed is 0 or > 3;
        if (IsLow)
            observer.Measure(Slot.Nitrate, Scale(MgL / 2, level < 0 ? 0 : level, 1000), MgL / 3);
        else if (level > HighMark && observer.State[Slot.Nitrate] < MgL / 4)
            observer.Measure(Slot.Nitrate, MgL / 2, MgL / 4);
    }

    public void Save(Packer packer)
    {
        packer.Put(Floor);
        packer.Put(_span);
    }

    public void Restore(Unpacker unpacker)
    {
        Floor = unpacker.Int();
        _span = unpacker.Int();
    }

    // Nitrate carried over can hold one anaerobic phase up, and a weak dose one anoxic phase down, so both marks give way slowly.
    private void LearnFloor(int redox)
    {
        Floor = Floor == Unknown || redox < Floor + MostCreep ? redox : Floor + MostCreep;
        _span = _top > _span ? _top : _span - ((_span - _top) / 16);
        _top = 0;
    }
}
