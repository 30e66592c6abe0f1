using System.Diagnostics;

namespace NanoBioP.SimHost.Rig;

/// <summary>Holds simulated time to a multiple of real time.</summary>
internal sealed class Pace(double speed)
{
    // Short enough for a change of speed to be felt at once.
    private const double LongestSleepMs = 50;

    // After a longer stall, such as a laptop's sleep, the run goes on from where it is and does not race to catch up.
    private const double LongestCatchUpMs = 1000;

    private readonly Stopwatch watch = new();
    private double anchoredSpeed;
    private long anchorMs;

    /// <summary>Simulated seconds in a real one. Any thread may set it; infinity is flat out.</summary>
    public double Speed { get; set; } = speed;

    public void WaitUntil(long simulatedMs, CancellationToken cancel)
    {
        while (!cancel.IsCancellationRequested)
        {
            double now = Speed;
            double aheadMs = (simulatedMs - anchorMs) / now - watch.Elapsed.TotalMilliseconds;
            if (now != anchoredSpeed || aheadMs < -LongestCatchUpMs)
            {
                (anchoredSpeed, anchorMs) = (now, simulatedMs);
                watch.Restart();
                return;
            }

            if (aheadMs < 1)
                return;
            cancel.WaitHandle.WaitOne((int)Math.Min(aheadMs, LongestSleepMs));
        }
    }
}
