using NanoBioP.Core.Messaging;
using NanoBioP.Core.Storage;
using static NanoBioP.Core.Numerics.Fixed;

namespace NanoBioP.Core.Estimation;

/// <summary>Decides whether the estimates may be acted on, and says why when that changes.</summary>
internal sealed class Trust(Journal journal)
{
    private const int MostBlindMinutes = 10, MostMisfit = 4 * One, MostDeviationMgL = 25;

    /// <summary>How long all must be well before trust begins or returns.</summary>
    private const int ProbationMinutes = 45, AfterRebootMinutes = 15;

    public bool Holds;

    /// <summary>Minutes of pH without a reason for doubt.</summary>
    private int _goodMinutes;
    private int _blindMinutes;

    public void Minute(Survey survey, Observer observer, GrabSamples samples)
    {
        if (!survey.Mixed)
            return;

        _blindMinutes = survey.Ph == Survey.Missing ? Add(_blindMinutes, 1) : 0;
        string? doubt = _blindMinutes > MostBlindMinutes ? "there is no pH reading to correct the model with"
            : observer.Misfit > MostMisfit ? "the acid and base used do not fit the model; check [model], the bottles and the pH probe"
            : samples.Contradicted ? "a grab sample was far from the estimate"
            : observer.PhosphateDeviation > MostDeviationMgL * One / Slot.PhosphorusMg ? "the phosphate estimate is too uncertain"
            : null;
        samples.Contradicted = false;
        _goodMinutes = doubt != null ? 0 : _goodMinutes < ProbationMinutes && _blindMinutes == 0 ? _goodMinutes + 1 : _goodMinutes;
        if (Holds == (_goodMinutes >= ProbationMinutes))
            return;

        Holds = !Holds;
        journal.Event("decision", Holds ? "trust" : "distrust", Event.NoValue, doubt ?? "the model fits the probes");
    }

    public void Save(Packer packer) => packer.Put(_goodMinutes);

    public void Restore(Unpacker saved) => _goodMinutes = Clamp(saved.Int(), 0, ProbationMinutes - AfterRebootMinutes);
}
