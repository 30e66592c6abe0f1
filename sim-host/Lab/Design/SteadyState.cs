using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Lab.Design;

/// <summary>A sewage and a plant. The defaults are the worked example of Wentzel et al. 1990.</summary>
internal sealed record DesignInputs
{
    public double CodMgL { get; init; } = 500;

    public double SolubleInertFraction { get; init; } = 0.07;

    public double ParticulateInertFraction { get; init; } = 0.13;

    /// <summary>Of the biodegradable COD.</summary>
    public double ReadilyBiodegradableFraction { get; init; } = 0.24;

    /// <summary>Part of the readily biodegradable COD.</summary>
    public double VfaMgL { get; init; }

    public double SludgeAgeDays { get; init; } = 20;

    public double AnaerobicFraction { get; init; } = 0.15;

    public int AnaerobicReactors { get; init; } = 2;

    public double Recycle { get; init; } = 1;

    public double RecycleNitrateMgL { get; init; } = 1;

    public double BiodegradableMgL => CodMgL * (1 - SolubleInertFraction - ParticulateInertFraction);

    public double RbcodMgL => ReadilyBiodegradableFraction * BiodegradableMgL;
}

/// <summary>
/// The steady state of Wentzel et al. 1990 at 20 °C, by their equation numbers. COD and phosphorus are in mg per litre of influent;
/// masses are in mg VSS for each litre a day of influent.
/// </summary>
internal sealed class SteadyState
{
    public const double Yield = 0.45, CodPerVss = 1.48;

    private const double PaoDecayPerDay = 0.04, HeterotrophDecayPerDay = 0.24;
    private const double PaoResidue = 0.25, HeterotrophResidue = 0.2;
    private const double PaoPhosphorus = 0.38, OtherPhosphorus = 0.03;
    private const double PaoVssPerTss = 0.46, OtherVssPerTss = 0.8;
    private const double CodPerNitrate = 8.6, ReleasePerCod = 0.5;

    /// <summary>Litres per mg VSS per day; the paper prints "per day".</summary>
    private const double Conversion = 0.06;

    private const int MaxIterations = 10_000;

    public SteadyState(DesignInputs inputs)
    {
        if (inputs.SolubleInertFraction + inputs.ParticulateInertFraction >= 1)
            throw new InputException("--f-us and --f-up add up to 1 or more, which leaves nothing biodegradable.");
        if (inputs.VfaMgL > inputs.RbcodMgL + 1e-9)
            throw new InputException(
                $"--vfa is part of the readily biodegradable COD, which is only {inputs.RbcodMgL:0.#} mg/L. Raise --f-bs, or lower --vfa.");

        In = inputs;

        // Eqs. 17 and A.3. Nitrate that the complex COD cannot cover goes on to the fatty acids, a case that the paper leaves open.
        double left = inputs.RbcodMgL - inputs.VfaMgL - inputs.Recycle * CodPerNitrate * inputs.RecycleNitrateMgL;
        Convertible = Math.Max(0, left);
        VfaStored = inputs.AnaerobicFraction > 0 ? Math.Max(0, inputs.VfaMgL + Math.Min(0, left)) : 0;
        NitrateTakesAll = left < 0;

        // The heterotrophs live on what they do not convert, so eqs. 22 and 23 are solved in turn.
        Stored = VfaStored + Convertible;
        for (int i = 0; i < MaxIterations; i++)
        {
            double next = VfaStored + Convertible - (1 + inputs.Recycle) * RbcodLeaving(inputs.AnaerobicReactors);
            bool settled = Math.Abs(next - Stored) < 1e-11;

            // Half steps, since whole ones swing about the answer when nearly all the COD is readily biodegradable.
            Stored = settled ? next : double.Lerp(Stored, next, 1 / (2 + i / 20.0));
            if (settled)
                break;
        }
    }

    public DesignInputs In { get; }

    /// <summary>Readily biodegradable COD that is left for conversion to fatty acids.</summary>
    public double Convertible { get; }

    public double VfaStored { get; }

    public bool NitrateTakesAll { get; }

    /// <summary>Eqs. 25 and A.6: the COD that the PAO sequester.</summary>
    public double Stored { get; }

    /// <summary>Eq. 26.</summary>
    public double LeftForHeterotrophs => In.BiodegradableMgL - Stored;

    /// <summary>Eq. 7.</summary>
    public double Pao => Yield * Stored * In.SludgeAgeDays / (1 + PaoDecayPerDay * In.SludgeAgeDays);

    /// <summary>Eq. 8.</summary>
    public double PaoEndogenous => PaoResidue * PaoDecayPerDay * Pao * In.SludgeAgeDays;

    /// <summary>Eq. 23.</summary>
    public double Heterotrophs => Yield * LeftForHeterotrophs * In.SludgeAgeDays / (1 + HeterotrophDecayPerDay * In.SludgeAgeDays);

    public double HeterotrophEndogenous => HeterotrophResidue * HeterotrophDecayPerDay * Heterotrophs * In.SludgeAgeDays;

    public double Inert => In.ParticulateInertFraction * In.CodMgL * In.SludgeAgeDays / CodPerVss;

    public double Active => Pao + Heterotrophs;

    public double Endogenous => PaoEndogenous + HeterotrophEndogenous;

    public double Vss => Active + Endogenous + Inert;

    /// <summary>Eq. 27.</summary>
    public double Tss => (Heterotrophs + HeterotrophEndogenous + Inert) / OtherVssPerTss + (Pao + PaoEndogenous) / PaoVssPerTss;

    /// <summary>Eqs. 12 and 13.</summary>
    public double RemovalByPao => (PaoPhosphorus * Pao + OtherPhosphorus * PaoEndogenous) / In.SludgeAgeDays;

    public double RemovalByHeterotrophs => OtherPhosphorus * (Heterotrophs + HeterotrophEndogenous) / In.SludgeAgeDays;

    public double RemovalByInert => OtherPhosphorus * Inert / In.SludgeAgeDays;

    public double Removal => RemovalByPao + RemovalByHeterotrophs + RemovalByInert;

    public double Release => ReleasePerCod * Stored;

    /// <summary>Eq. 22, for the reactor with this number from 1. It is a concentration in the reactor, so diluted by the recycle.</summary>
    public double RbcodLeaving(int reactor)
    {
        double converted = Conversion * In.AnaerobicFraction / In.AnaerobicReactors * Heterotrophs / (1 + In.Recycle);
        return Convertible / (1 + In.Recycle) / Math.Pow(1 + converted, reactor);
    }

    /// <summary>Eq. 24. The influent's own fatty acids are all stored in the first reactor.</summary>
    public double ReleaseIn(int reactor) =>
        ReleasePerCod * ((1 + In.Recycle) * (RbcodLeaving(reactor - 1) - RbcodLeaving(reactor)) + (reactor == 1 ? VfaStored : 0));
}
