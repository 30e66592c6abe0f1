using NanoBioP.Core.Numerics;
using static NanoBioP.Core.Numerics.Fixed;

namespace NanoBioP.Core.Estimation;

/// <summary>How far each slot may be off at the start, how fast it may wander unseen, and what it can never be.</summary>
internal sealed class Priors
{
    private const int LeastFactor = One / 4, MostFactor = 4 * One, MostPhOffset = One, MostFeedAlkalinity = 20 * One, MostOxygen = One;

    /// <summary>Thousandths, by slot. A concentration gets a fifth of its own value on top.</summary>
    private readonly int[] _atStart =
    [
        10, 30, 10, 100, 500, 500, 500, 500, 500, 500, 10, 10,
        150, 200, 200, 200, 200, 150, 300, 300, 300, 400, 40, 300,
    ];

    /// <summary>Millionths in five minutes, by slot.</summary>
    private readonly int[] _drift =
    [
        1_000, 3_000, 1_500, 5_000, 10_000, 4_000, 15_000, 5_000, 10_000, 15_000, 1_000, 4_000,
        0, 1_000, 1_000, 1_000, 1_000, 700, 3_000, 1_000, 1_000, 2_000, 700, 1_000,
    ];

    public int AtStart(int slot, int mean) => (_atStart[slot] * 1000) + (slot < Slot.FirstLearned ? Abs(mean) / 5 : 0);

    public void Drift(SquareRootFilter filter)
    {
        for (int i = 0; i < Slot.Count; i++)
        {
            // Constants that the probes cannot tell apart would wander off together. This draws them back over about a week.
            if (i > Slot.FeedStrength)
                filter.Mean[i] += ((i < Slot.PhOffset ? One : 0) - filter.Mean[i]) / 2000;

            // A constant that nothing tells of, such as kLa with no air, must not grow more doubtful for ever.
            if (i >= Slot.FirstLearned && filter.Deviation(i) > _atStart[i] * 1000)
                filter.Noise[i] = 0;
            else
                filter.Noise[i] += (long)_drift[i] * _drift[i];
        }
    }

    public void Bound(int[] state, int slots)
    {
        for (int i = 0; i < slots; i++)
        {
            int most = i < Slot.Oxygen ? CycleModel.MostMmolL
                : i == Slot.Oxygen ? MostOxygen : i < Slot.PhOffset ? MostFactor : i == Slot.PhOffset ? MostPhOffset : MostFeedAlkalinity;
            int least = i is Slot.Alkalinity or Slot.Oxygen or >= Slot.PhOffset ? -most : i < Slot.Oxygen ? 0 : LeastFactor;
            int value = state[i];
            state[i] = value < least ? least : value > most ? most : value;
        }
    }
}
