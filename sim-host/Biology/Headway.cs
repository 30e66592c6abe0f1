using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Biology;

/// <summary>Stops an integration whose steps have become so short that it would seem to hang.</summary>
internal sealed class Headway
{
    private const int Window = 20_000;
    private const double ShortestMeanStepS = 0.02;

    private int attempts;
    private double coveredS;

    /// <summary>Counts a step, or a failed attempt as one of no length. True when the last many have got nowhere.</summary>
    public bool HasStalled(double stepS)
    {
        coveredS += stepS;
        if (++attempts < Window)
            return false;

        bool stalled = coveredS < Window * ShortestMeanStepS;
        (attempts, coveredS) = (0, 0);
        return stalled;
    }

    public static InputException Stalled(string what, double atMinutes) => new(
        $"At {atMinutes:0.#} min, {what} changes too fast to follow. No sludge does that: look for a rate or a concentration " +
        "that is far too high, or a half-saturation constant that is far too low.");
}
