using static NanoBioP.Core.Numerics.Fixed;

namespace NanoBioP.Core.Estimation;

/// <summary>
/// The protons that the sludge has taken up: the acid less the base used, plus what the buffer gave as pH moved, less what CO2 took
/// with it into the gas. Denitrification and phosphate uptake raise it; release, nitrification and respiration lower it.
/// </summary>
internal sealed class Titration
{
    /// <summary>In meq/L, since <see cref="Restart"/>.</summary>
    public int Protons;

    /// <summary>Where pH would have gone with no acid or base, in thousandths: the curve that has the ammonia valley.</summary>
    public int FreePh;

    /// <summary>False for a minute that could not be accounted for: no pH, no mixing, or feed coming in.</summary>
    public bool Counted;

    private const int LeastBuffer = One / 5;

    private int _ph = Survey.Missing, _unseen, _freePh;

    public void Restart() => Protons = _freePh = 0;

    public void Count(Survey survey, Conditions c, int[] state, int stripped)
    {
        Counted = survey.Ph != Survey.Missing && _ph != Survey.Missing && c.FeedShare == 0;
        if (Counted)
        {
            int buffer = Clamp(c.Speciation.BufferIntensity(state), LeastBuffer, Max);
            int rise = Saturate((long)Multiply(buffer, survey.Ph - _ph) - c.Added[Slot.Alkalinity] + survey.Unseen - _unseen);
            Protons = Saturate((long)Protons + rise - Multiply(c.Speciation.Bicarbonate, stripped));
            _freePh = Add(_freePh, Divide(rise, buffer));
            FreePh = _freePh / 1000;
        }

        _ph = survey.Ph;
        _unseen = survey.Unseen;
    }
}
