using NanoBioP.Core.Recipes;
using NanoBioP.Core.Safety;

namespace NanoBioP.Core.Control;

/// <summary>Who asked for a dose. Only a recipe's is taken up again after a power cut.</summary>
internal enum DoseSource { None, Recipe, Operator, Loop }

/// <summary>What one pump is doing. Its progress is read from the pump's account, so it needs no counting of its own.</summary>
internal sealed class Dose(Pump pump)
{
    /// <summary>For <see cref="AskedUl"/>: the plan's own volume and timing apply.</summary>
    public const long ByTimer = -1;

    private const int PulseEveryMs = Units.Minute;

    public readonly Pump Pump = pump;
    public DoseSource Source;

    /// <summary>For a recipe's dose.</summary>
    public PlannedDose? Plan;
    public bool HasBegun;
    public bool WasInterrupted;

    /// <summary>The pump's total when the dose began, and at which it ends.</summary>
    public long FromUl;
    public long ToUl;

    /// <summary>The part of it that is expected to draw air.</summary>
    public long OverrunUl;

    /// <summary>For a dose on demand, the total that the pump has been asked to reach.</summary>
    public long AskedUl;

    /// <summary>For the others: when it ends, done or not.</summary>
    public long DeadlineMs;

    /// <summary>The total that the pump should have reached by now. A spread dose falls due in equal parts.</summary>
    public long DueUl(long phaseElapsedMs)
    {
        long endUl = ToUl;
        if (Plan is not { } plan)
            return endUl;
        if (plan.Demand != null)
        {
            if (AskedUl != ByTimer)
                return AskedUl < endUl ? AskedUl : endUl;
            if (FromUl + plan.VolumeUl < endUl)
                endUl = FromUl + plan.VolumeUl;
        }

        int overMs = plan.OverMs;
        if (overMs <= PulseEveryMs)
            return endUl;
        long parts = overMs / PulseEveryMs;
        long due = (phaseElapsedMs - plan.AtMs) * parts / overMs + 1;
        return due >= parts ? endUl : FromUl + (endUl - FromUl) * due / parts;
    }
}
