namespace NanoBioP.SimHost.Validation;

/// <summary>Every published figure that the product can be held against.</summary>
internal static class Figures
{
    private static readonly Func<IEnumerable<Figure>>[] Groups =
    [
        KubaYields.All,
        KubaSludges.All,
        KubaBatchTests.All,
        KubaOperation.All,
        KubaTwoSludge.All,
        SinFigures.All,
        SinFigures.WithoutFitting,
        LabArithmetic.All,
    ];

    public static Figure[] Compute(CancellationToken cancel = default) =>
        [.. Groups.AsParallel().AsOrdered().WithCancellation(cancel).SelectMany(group => group())];
}
