using System.Diagnostics.CodeAnalysis;
using static NanoBioP.SimHost.Biology.ParameterKind;

namespace NanoBioP.SimHost.Biology;

[SuppressMessage("Performance", "CA1805", Justification = "A published zero is a value like any other.")]
internal class Asm2dParameters : ParameterSet
{
    private const string Henze = "Henze et al. 1999";

    // Yields, and the inert part of what lyses
    [Parameter(Fraction, "g COD/g COD", Henze)] public double f_SI = 0;
    [Parameter(Yield, "g COD/g COD", Henze)] public double Y_H = 0.625;
    [Parameter(Yield, "g COD/g COD", Henze)] public double Y_PAO = 0.625;
    [Parameter(Factor, "g P/g COD", Henze)] public double Y_PO4 = 0.4;
    [Parameter(Factor, "g COD/g P", Henze)] public double Y_PHA = 0.2;
    [Parameter(Yield, "g COD/g N", Henze)] public double Y_A = 0.24;
    [Parameter(Fraction, "g COD/g COD", Henze)] public double f_XI_H = 0.1;
    [Parameter(Fraction, "g COD/g COD", Henze)] public double f_XI_PAO = 0.1;
    [Parameter(Fraction, "g COD/g COD", Henze)] public double f_XI_AUT = 0.1;

    // Composition
    [Parameter(Fraction, "g N/g COD", Henze)] public double iN_SI = 0.01;
    [Parameter(Fraction, "g N/g COD", Henze)] public double iN_SF = 0.03;
    [Parameter(Fraction, "g N/g COD", Henze)] public double iN_XI = 0.02;
    [Parameter(Fraction, "g N/g COD", Henze)] public double iN_XS = 0.04;
    [Parameter(Fraction, "g N/g COD", Henze)] public double iN_BM = 0.07;
    [Parameter(Fraction, "g P/g COD", Henze)] public double iP_SI = 0;
    [Parameter(Fraction, "g P/g COD", Henze)] public double iP_SF = 0.01;
    [Parameter(Fraction, "g P/g COD", Henze)] public double iP_XI = 0.01;
    [Parameter(Fraction, "g P/g COD", Henze)] public double iP_XS = 0.01;
    [Parameter(Fraction, "g P/g COD", Henze)] public double iP_BM = 0.02;
    [Parameter(Factor, "g TSS/g COD", Henze)] public double iTSS_XI = 0.75;
    [Parameter(Factor, "g TSS/g COD", Henze)] public double iTSS_XS = 0.75;
    [Parameter(Factor, "g TSS/g COD", Henze)] public double iTSS_BM = 0.9;

    // Hydrolysis
    [Parameter(Rate, "1/d", Henze, At10C = 2)] public double K_h = 3;
    [Parameter(Factor, "-", Henze)] public double eta_NO3_HYD = 0.6;
    [Parameter(Factor, "-", Henze)] public double eta_fe = 0.4;
    [Parameter(Positive, "mg O2/L", Henze)] public double K_O2_HYD = 0.2;
    [Parameter(Positive, "mg N/L", Henze)] public double K_NO3_HYD = 0.5;
    [Parameter(Positive, "g COD/g COD", Henze)] public double K_X = 0.1;

    // Heterotrophs
    [Parameter(Rate, "1/d", Henze, At10C = 3)] public double mu_H = 6;
    [Parameter(Rate, "1/d", Henze, At10C = 1.5)] public double q_fe = 3;
    [Parameter(Factor, "-", Henze)] public double eta_NO3_H = 0.8;
    [Parameter(Rate, "1/d", Henze, At10C = 0.2)] public double b_H = 0.4;
    [Parameter(Positive, "mg O2/L", Henze)] public double K_O2_H = 0.2;
    [Parameter(Positive, "mg COD/L", Henze)] public double K_F = 4;
    [Parameter(Positive, "mg COD/L", Henze)] public double K_fe = 4;
    [Parameter(Positive, "mg COD/L", Henze)] public double K_A_H = 4;
    [Parameter(Positive, "mg N/L", Henze)] public double K_NO3_H = 0.5;
    [Parameter(Positive, "mg N/L", Henze)] public double K_NH4_H = 0.05;
    [Parameter(Positive, "mg P/L", Henze)] public double K_P_H = 0.01;
    [Parameter(Positive, "mmol/L", Henze)] public double K_ALK_H = 0.1;

    // Phosphorus-accumulating organisms
    [Parameter(Rate, "1/d", Henze, At10C = 2)] public double q_PHA = 3;
    [Parameter(Rate, "g P/g COD/d", Henze, At10C = 1)] public double q_PP = 1.5;
    [Parameter(Rate, "1/d", Henze, At10C = 0.67)] public double mu_PAO = 1;
    [Parameter(Factor, "-", Henze)] public double eta_NO3_PAO = 0.6;
    [Parameter(Rate, "1/d", Henze, At10C = 0.1)] public double b_PAO = 0.2;
    [Parameter(Rate, "1/d", Henze, At10C = 0.1)] public double b_PP = 0.2;
    [Parameter(Rate, "1/d", Henze, At10C = 0.1)] public double b_PHA = 0.2;
    [Parameter(Positive, "mg O2/L", Henze)] public double K_O2_PAO = 0.2;
    [Parameter(Positive, "mg N/L", Henze)] public double K_NO3_PAO = 0.5;
    [Parameter(Positive, "mg COD/L", Henze)] public double K_A_PAO = 4;
    [Parameter(Positive, "mg N/L", Henze)] public double K_NH4_PAO = 0.05;
    [Parameter(Positive, "mg P/L", Henze)] public double K_PS = 0.2;
    [Parameter(Positive, "mg P/L", Henze)] public double K_P_PAO = 0.01;
    [Parameter(Positive, "mmol/L", Henze)] public double K_ALK_PAO = 0.1;
    [Parameter(Positive, "g P/g COD", Henze)] public double K_PP = 0.01;
    [Parameter(Positive, "g P/g COD", Henze)] public double K_MAX = 0.34;
    [Parameter(Positive, "g P/g COD", Henze)] public double K_IPP = 0.02;
    [Parameter(Positive, "g COD/g COD", Henze)] public double K_PHA = 0.01;

    // Nitrifiers
    [Parameter(Rate, "1/d", Henze, At10C = 0.35)] public double mu_AUT = 1;
    [Parameter(Rate, "1/d", Henze, At10C = 0.05)] public double b_AUT = 0.15;
    [Parameter(Positive, "mg O2/L", Henze)] public double K_O2_AUT = 0.5;
    [Parameter(Positive, "mg N/L", Henze)] public double K_NH4_AUT = 1;
    [Parameter(Positive, "mmol/L", Henze)] public double K_ALK_AUT = 0.5;
    [Parameter(Positive, "mg P/L", Henze)] public double K_P_AUT = 0.01;

    // Precipitation with iron
    [Parameter(Rate, "L/mg Fe(OH)3/d", Henze)] public double k_PRE = 1;
    [Parameter(Rate, "1/d", Henze)] public double k_RED = 0.6;
    [Parameter(Positive, "mmol/L", Henze)] public double K_ALK_PRE = 0.5;
}
