using MathNet.Numerics.Distributions;

namespace NanoBioP.SimHost.Lab;

/// <summary>A result and half the width of its 95% interval, which is NaN when the data leave no scatter to judge by.</summary>
internal readonly record struct Estimate(double Value, double Margin = double.NaN)
{
    public double Low => Value - Margin;

    public double High => Value + Margin;

    public bool CouldBeZero => Margin >= Math.Abs(Value);

    public static implicit operator Estimate(double value) => new(value);

    public static Estimate operator *(Estimate estimate, double factor) => new(estimate.Value * factor, estimate.Margin * Math.Abs(factor));

    public static Estimate operator /(Estimate estimate, double divisor) => estimate * (1 / divisor);

    public static Estimate operator +(Estimate estimate, double term) => estimate with { Value = estimate.Value + term };

    public static Estimate operator -(double term, Estimate estimate) => estimate * -1 + term;

    public static Estimate FromError(double value, double standardError, int degreesOfFreedom) =>
        new(value, degreesOfFreedom > 0 ? standardError * StudentT.InvCDF(0, 1, degreesOfFreedom, 0.975) : double.NaN);

    /// <summary>The ratio of two independent results, to first order.</summary>
    public Estimate Over(Estimate other) =>
        new(Value / other.Value, double.Hypot(Margin, Value * other.Margin / other.Value) / Math.Abs(other.Value));
}
