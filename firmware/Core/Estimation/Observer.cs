using NanoBioP.Core.Numerics;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Storage;
using static NanoBioP.Core.Numerics.Fixed;

namespace NanoBioP.Core.Estimation;

/// <summary>
/// An extended Kalman filter on the reduced model, whose state includes the sludge's activity and the feed's strength.
/// The estimate moves once a minute. Carrying its uncertainty along and correcting it is spread over the seconds that follow.
/// </summary>
internal sealed class Observer
{
    private const int TrialsInSlice = 2, StepsBetweenWidenings = 5, OutlierSigmas = 3 * One;

    /// <summary>How well the charge balance can hold, in meq/L, and the pH reading's share of that, in pH.</summary>
    private const int BalanceDeviation = 20_000, PhDeviation = 4_000;

    /// <summary>What a restart may add or take away, in mmol/L.</summary>
    private const int NitrateLostTrackOf = 200_000;

    private readonly SquareRootFilter _filter = new(Slot.Count);
    private readonly Priors _priors = new();
    private readonly int[] _before = new int[Slot.Count], _after = new int[Slot.Count], _trial = new int[Slot.Count];

    // Measurements that wait, by slot. A deviation of zero means none, and Alkalinity's stands for the charge balance.
    private readonly int[] _measured = new int[Slot.Count], _deviations = new int[Slot.Count];

    private readonly Conditions _conditions;
    private readonly CycleModel _model = new();
    private Job _job;
    private int _column, _steps;
    private bool _followsOxygen;

    public Observer(Conditions conditions)
    {
        _conditions = conditions;
        State = _filter.Mean;
    }

    private enum Job { None, Carry, Weigh, Correct, Drift, Widen }

    public readonly int[] State;

    /// <summary>The mean square of the charge balance's surprise over about two hours, in variances. Near 1 or less if the model fits.</summary>
    public int Misfit;

    /// <summary>The mmol/L of CO2 stripped and of nitrate used in the last minute.</summary>
    public int Stripped, Denitrified;

    public bool Busy => _job != Job.None;

    public int Deviation(int slot) => _filter.Deviation(slot);

    /// <summary>Takes a recipe's constants. Unless it starts anew, what was learned stays, but is open to doubt again.</summary>
    public void Use(ModelSettings settings, bool fromStart)
    {
        if (fromStart)
            Start(settings);
        _model.Settings = settings;
        for (int i = 0; i < Slot.Count; i++)
            _filter.Set(i, State[i], _priors.AtStart(i, State[i]));
        _job = Job.None;
    }

    public void Advance(bool corrects)
    {
        System.Array.Copy(State, _before, Slot.Count);
        _model.Advance(State, _conditions);
        Stripped = _model.Stripped;
        Denitrified = _model.Denitrified;
        System.Array.Copy(State, _after, Slot.Count);
        _priors.Bound(State, Slot.FirstLearned);
        _column = 0;
        _job = corrects ? Job.Carry : Job.None;
    }

    /// <summary>Of two measurements of one slot in a minute, the surer counts.</summary>
    public void Measure(int slot, int value, int deviation)
    {
        if (_deviations[slot] != 0 && _deviations[slot] < deviation)
            return;
        _measured[slot] = value;
        _deviations[slot] = deviation;
    }

    /// <summary>The weak acids must hold all the alkalinity at the measured pH, but for this much that the probe has yet to see.</summary>
    public void MeasureChargeBalance(int unseen) =>
        Measure(Slot.Alkalinity, unseen, BalanceDeviation + (Abs(unseen) / 3) + _conditions.FeedShare);

    /// <summary>Takes thousandths of mg/L. Without a reading the balance is let go, and is picked up again at the next one.</summary>
    public void MeasureOxygen(int reading, int deviation)
    {
        int oxygen = Scale(reading, 1000, Slot.OxygenMg);
        if (reading != Survey.Missing && _followsOxygen)
            Measure(Slot.Oxygen, oxygen, deviation);
        else
            _filter.Set(Slot.Oxygen, reading == Survey.Missing ? 0 : oxygen, 0);
        _followsOxygen = reading != Survey.Missing;
    }

    /// <summary>Something has happened that the model cannot know of.</summary>
    public void Doubt(int slot, int deviation)
    {
        _filter.Noise[slot] += (long)deviation * deviation;
        _steps = StepsBetweenWidenings;
    }

    /// <summary>Does one second's share of the work.</summary>
    public void Work()
    {
        switch (_job)
        {
            case Job.Carry:
                Carry();
                break;
            case Job.Weigh:
                Weigh();
                break;
            case Job.Correct when _filter.Correct():
                _priors.Bound(State, Slot.Count);
                _job = Job.Weigh;
                break;
            case Job.Drift:
                _priors.Drift(_filter);
                _job = Job.Widen;
                break;
            case Job.Widen when _filter.Widen():
                _steps = 0;
                _job = Job.None;
                break;
        }
    }

    public void Save(Packer packer)
    {
        for (int i = 0; i < Slot.Count; i++)
            packer.Put(State[i]);
    }

    /// <summary>The covariance is too large to store, so it starts again: narrower than at first, as the values have been learned.</summary>
    public void Restore(Unpacker unpacker)
    {
        for (int i = 0; i < Slot.Count; i++)
        {
            int mean = unpacker.Int();
            _filter.Set(i, mean, _priors.AtStart(i, mean) / (i < Slot.FirstSolid ? 1 : 3));
        }

        _priors.Bound(State, Slot.Count);
        Doubt(Slot.Nitrate, NitrateLostTrackOf);
        _job = Job.None;
    }

    private void Start(ModelSettings settings)
    {
        int[] liquor = Flows.Contents(settings.Start);
        liquor[Slot.Pao] = settings.StartPao / Slot.PaoMg;
        liquor[Slot.Pha] = settings.StartPha / Slot.PhaMg;
        liquor[Slot.Glycogen] = settings.StartGlycogen / Slot.GlycogenMg;
        liquor[Slot.PolyP] = settings.StartPolyP / Slot.PhosphorusMg;
        for (int i = 0; i < Slot.Count; i++)
            State[i] = i < liquor.Length ? liquor[i] * Units.Milli : i is >= Slot.FirstLearned and < Slot.PhOffset ? One : 0;
    }

    private void Carry()
    {
        for (int end = _column + TrialsInSlice; _column < end; _column++)
        {
            _filter.Trial(_column, _before, _trial);
            _model.Advance(_trial, _conditions);
            _filter.Keep(_column, _after, _trial, Slot.FirstLearned);
        }

        if (_column >= Slot.Count)
            _job = Job.Weigh;
    }

    private void Weigh()
    {
        int slot = 0;
        while (slot < Slot.Count && _deviations[slot] == 0)
            slot++;
        if (slot == Slot.Count)
        {
            _job = ++_steps >= StepsBetweenWidenings ? Job.Drift : Job.None;
            return;
        }

        int[] gradient = _trial;
        System.Array.Clear(gradient, 0, Slot.Count);
        gradient[slot] = One;
        if (slot == Slot.Alkalinity)
            WeighChargeBalance(gradient);
        else
            _filter.Weigh(gradient, Add(_measured[slot], -State[slot]), _deviations[slot], OutlierSigmas);
        _deviations[slot] = 0;
        _job = Job.Correct;
    }

    private void WeighChargeBalance(int[] gradient)
    {
        Speciation split = _conditions.Speciation;
        int buffer = split.BufferIntensity(State);
        gradient[Slot.InorganicCarbon] = -split.Bicarbonate;
        gradient[Slot.Phosphate] = -split.HydrogenPhosphate;
        gradient[Slot.PhOffset] = -buffer;

        int held = Add(split.Alkalinity(State), Multiply(buffer, State[Slot.PhOffset] - _conditions.PhOffset));
        int surprise = Saturate((long)_measured[Slot.Alkalinity] + held - State[Slot.Alkalinity]);
        int sigmas = Abs(_filter.Weigh(gradient, surprise, Add(_deviations[Slot.Alkalinity], Multiply(buffer, PhDeviation)), OutlierSigmas));

        // A gap that the sludge cannot explain is acid or base that went astray. Owning up to it keeps it out of what is learned.
        if (sigmas > OutlierSigmas)
            Doubt(Slot.Alkalinity, Abs(surprise) / 2);
        sigmas = Clamp(sigmas, 0, 10 * One);
        Misfit += (Multiply(sigmas, sigmas) - Misfit) / 120;
    }
}
