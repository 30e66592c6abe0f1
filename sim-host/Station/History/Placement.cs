using NanoBioP.SimHost.Station.Messages;

namespace NanoBioP.SimHost.Station.History;

/// <summary>A record with the time at which it was made.</summary>
internal sealed record Placement(long AtMs, Stamp Stamp)
{
    // A board that has never heard from a time server believes in 1970, or in the day its firmware was built.
    private const long EarliestBelievedMs = 1_577_836_800_000; // 2020
    private const long GreatestLeapMs = 7 * 86_400_000L;

    // age_s is in whole seconds, and the network takes its time.
    private const long JitterMs = 2000;

    /// <param name="previous">The device's last record.</param>
    public static Placement Of(Stamp stamp, Placement? previous, long receivedMs, bool mayHaveQueued)
    {
        // A virtual reactor's clock outruns ours, so a time in the future is believed if the reactor got there step by step.
        if (stamp.Utc * 1000 is { } utcMs && utcMs >= EarliestBelievedMs && utcMs <= Math.Max(receivedMs, previous?.AtMs ?? 0) + GreatestLeapMs)
            return new Placement((long)utcMs, stamp);

        long latestMs = receivedMs - (long)(stamp.AgeS * 1000);
        if (previous is null || previous.Stamp.Boot != stamp.Boot)
            return new Placement(latestMs, stamp);

        // age_s leaves out time without power and time in a broker's queue. Within one boot, the board's own timer does not.
        long countedMs = previous.AtMs + (long)((stamp.TimeS - previous.Stamp.TimeS) * 1000);
        bool hasWaited = mayHaveQueued || stamp.AgeS * 1000 > JitterMs;
        bool trustTimer = Math.Abs(countedMs - latestMs) <= JitterMs || (hasWaited && countedMs < latestMs && countedMs > 0);
        return new Placement(trustTimer ? countedMs : latestMs, stamp);
    }
}
