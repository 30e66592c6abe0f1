namespace NanoBioP.SimHost.Rig.Probes;

/// <summary>Seeded random numbers that cost a few nanoseconds and are the same on every system (SplitMix64).</summary>
/// <param name="stream">Gives each user of one seed its own sequence.</param>
internal sealed class Noise(int seed, int stream)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private const double QuarterRange = 1 << 16;

    private ulong state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    public double Uniform(double low = 0, double high = 1) => low + (high - low) * (Next() >> 11) / (1UL << 53);

    /// <summary>Mean 0 and deviation 1. The sum of four uniform numbers is bell-shaped, and ends at 3.5 deviations.</summary>
    public double Normal()
    {
        ulong bits = Next();
        long sum = (long)((bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48));
        return (sum - 2 * (QuarterRange - 1)) * (Math.Sqrt(3) / QuarterRange);
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }

    private ulong Next() => Mix(state += Increment);
}
