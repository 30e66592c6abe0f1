using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sequencing;
using static NanoBioP.Core.Numerics.Fixed;

namespace NanoBioP.Core.Estimation;

/// <summary>Sums up the probes and the gas each second, and hands the model a minute of them at a time. Readings stay in thousandths.</summary>
internal sealed class Survey(Situation situation, Flows flows)
{
    public const int Missing = int.MinValue;

    private const int HourS = 3600, HalfAerobic = 200, HalfNitrifying = 500, UsualDo = 2000;

    /// <summary>With no air, a reading below this is the probe's own zero.</summary>
    private const int TraceDo = 150;

    /// <summary>pH is smoothed over this many seconds. A dose takes about as long again to mix in and to reach the reading.</summary>
    private const int SmoothingS = 8;

    /// <summary>The rates rise by 8% for each degree: its logarithm.</summary>
    private const int DecadesPerC = 33_424;

    public int Seconds;

    // Of the minute last closed. Ph is for its end and in millionths; Redox is its mean.
    public int Ph = Missing, Redox = Missing, Oxygen = Missing;
    public int Saturation = 9_092, Activity = One;
    public bool Mixed, HadOxygen, AirWasSteady;

    /// <summary>The alkalinity from acid and base that <see cref="Ph"/> does not show yet.</summary>
    public int Unseen;

    public readonly Respirometer Respirometer = new();

    private int _airS, _nitrogenS, _mixedS, _phS, _redoxS, _redoxSum, _aerobicSum, _nitrifyingSum, _deficitSum;
    private int _ph, _doZero, _temperature = 20_000;
    private long _acidUl, _baseUl, _mixing, _smoothing;

    public void Second(int nowS)
    {
        Seconds++;
        int outputs = situation.Outputs;
        bool air = (outputs & (1 << Output.Air)) != 0, aerating = air || (situation.Phase.Outputs & (1 << Output.Air)) != 0;
        if (air)
            _airS++;
        else if ((outputs & (1 << Output.Nitrogen)) != 0)
            _nitrogenS++;

        bool sensed = situation.Do.IsGood;
        int oxygen = sensed ? situation.Do.Value - _doZero : air ? UsualDo : 0;
        if (oxygen > (aerating ? 0 : TraceDo))
        {
            _aerobicSum += oxygen * 1000 / (oxygen + HalfAerobic);
            _nitrifyingSum += oxygen * 1000 / (oxygen + HalfNitrifying);
        }

        if (air)
            _deficitSum += Saturation - oxygen;
        if (sensed && situation.Mixed && (aerating || oxygen > TraceDo))
            Respirometer.Add(nowS, oxygen, air, Saturation);
        else if (Respirometer.Our != Respirometer.Unknown)
            Respirometer.Stop();

        if (situation.Mixed)
            FollowMixedLiquor();
        else
            _phS = 0;
    }

    public void Close(Conditions c, int phOffset)
    {
        Mixed = _mixedS == Seconds;
        HadOxygen = _aerobicSum > 0 || _airS > 0;
        AirWasSteady = _airS == Seconds;
        Ph = _phS > 4 * SmoothingS ? _ph : Missing;
        Redox = Mixed && _redoxS > Seconds / 2 ? _redoxSum / _redoxS : Missing;
        Oxygen = situation.Do.IsGood ? situation.Do.Value - _doZero : Missing;
        Unseen = situation.VolumeUl > 0 ? Saturate((_mixing + _smoothing) * 1000 / situation.VolumeUl) : 0;
        if (Mixed && !HadOxygen && Oxygen != Missing)
            _doZero = Clamp(_doZero + (Oxygen / 16), -TraceDo, TraceDo);
        if (situation.Temperature.IsGood && Abs(situation.Temperature.Value - _temperature) > 50)
            Warm(Clamp(situation.Temperature.Value, 0, 40_000));

        c.ActiveHours = Scale(Activity, Seconds, HourS);
        c.AirHours = Scale(One, _airS, HourS);
        c.NitrogenHours = Scale(One, _nitrogenS, HourS);
        c.Aerobic = _aerobicSum * 1000 / Seconds;
        c.Nitrifying = _nitrifyingSum * 1000 / Seconds;
        c.DeficitHours = Scale(_deficitSum, 1000, HourS * Slot.OxygenMg);
        if (Ph != Missing || c.Speciation.Ph == 0)
        {
            c.PhOffset = phOffset;
            c.Speciation.Set((Ph == Missing ? 7 * One : Ph) + phOffset, _temperature * 1000);
        }

        Seconds = _airS = _nitrogenS = _mixedS = _redoxS = _redoxSum = _aerobicSum = _nitrifyingSum = _deficitSum = 0;
    }

    private void FollowMixedLiquor()
    {
        _mixedS++;
        if (situation.Orp.IsGood)
        {
            _redoxSum += situation.Orp.Value;
            _redoxS++;
        }

        if (!situation.Ph.IsGood)
        {
            _phS = 0;
            return;
        }

        long acidUl = situation.PumpedUl[Output.Acid], baseUl = situation.PumpedUl[Output.Base];
        if (_phS == 0)
        {
            _ph = situation.Ph.Value * 1000;
            _mixing = _smoothing = 0;
        }
        else if (acidUl != _acidUl || baseUl != _baseUl)
        {
            _mixing += ((acidUl - _acidUl) * flows.Strength(Output.Acid, Slot.Alkalinity))
                + ((baseUl - _baseUl) * flows.Strength(Output.Base, Slot.Alkalinity));
        }

        _acidUl = acidUl;
        _baseUl = baseUl;
        long mixedIn = _mixing / SmoothingS;
        _mixing -= mixedIn;
        _smoothing += mixedIn - (_smoothing / SmoothingS);
        _ph += ((situation.Ph.Value * 1000) - _ph) / SmoothingS;
        if (_phS < HourS)
            _phS++;
    }

    private void Warm(int temperature)
    {
        _temperature = temperature;
        Activity = Exp10(Scale(DecadesPerC, temperature - 20_000, 1000));

        // Within 1% of the tables for fresh water from 5 to 35 °C
        Saturation = Scale(468_000, 1000, 31_500 + temperature);
    }
}
