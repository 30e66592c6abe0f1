using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace NanoBioP.SimHost.Lab.Fitting;

/// <summary>Nonlinear least squares, with the uncertainty of its result. Parameters should be of order 1; logarithms serve well.</summary>
internal sealed class CurveFit
{
    private const int MaxIterations = 100;

    private readonly Matrix<double> covariance;
    private readonly double nudge;
    private readonly CancellationToken cancel;

    /// <param name="residuals">Model less measurement. It is called from several threads.</param>
    /// <param name="nudge">The step over which slopes are taken.</param>
    public CurveFit(Func<double[], double[]> residuals, double[] start, double nudge = 1e-3, CancellationToken cancel = default)
    {
        (this.nudge, this.cancel) = (nudge, cancel);
        var zeros = Vector<double>.Build.Dense(residuals(start).Length);
        var objective = ObjectiveFunction.NonlinearModel(
            (point, _) => Vector<double>.Build.Dense(residuals([.. point])), (point, _) => Jacobian(residuals, [.. point]), zeros, zeros);
        var minimiser = new LevenbergMarquardtMinimizer(initialMu: 0.1, gradientTolerance: 1e-12, stepTolerance: nudge / 100,
            maximumIterations: MaxIterations);
        var found = minimiser.FindMinimum(objective, start);

        Parameters = [.. found.MinimizingPoint];
        Residuals = residuals(Parameters);
        Converged = found.ReasonForExit != ExitCondition.ExceedIterations && double.IsFinite(Rms);

        // The ridge gives a direction that the data say nothing about a huge variance, where a pseudo-inverse would give it none.
        var jacobian = Jacobian(residuals, Parameters);
        var information = jacobian.TransposeThisAndMultiply(jacobian);
        covariance = (information + Matrix<double>.Build.DenseIdentity(start.Length) * (1e-12 * information.Trace() + 1e-30)).Inverse();
    }

    public double[] Parameters { get; }

    public double[] Residuals { get; }

    public bool Converged { get; }

    public double Rms => Math.Sqrt(Residuals.Average(residual => residual * residual));

    public Estimate this[int parameter]
    {
        get
        {
            int freedom = Residuals.Length - Parameters.Length;
            return Estimate.FromError(Parameters[parameter],
                Rms * Math.Sqrt(covariance[parameter, parameter] * Residuals.Length / freedom), freedom);
        }
    }

    /// <summary>A parameter that was fitted as a logarithm, with its interval to first order.</summary>
    public Estimate Exp(int parameter) => new Estimate(1, this[parameter].Margin) * Math.Exp(Parameters[parameter]);

    public double Correlation(int first, int second) =>
        covariance[first, second] / Math.Sqrt(covariance[first, first] * covariance[second, second]);

    private Matrix<double> Jacobian(Func<double[], double[]> residuals, double[] point)
    {
        double[] At(int parameter, double step) => residuals([.. point.Select((value, i) => i == parameter ? value + step : value)]);

        return Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, point.Length).AsParallel().AsOrdered().WithCancellation(cancel)
            .Select(parameter => At(parameter, nudge).Zip(At(parameter, -nudge), (up, down) => (up - down) / (2 * nudge)).ToArray()).ToArray());
    }
}
