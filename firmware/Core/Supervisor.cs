using System;
using NanoBioP.Core.Ports;

namespace NanoBioP.Core;

/// <summary>The watchdog that the runtime lacks: when the control step throws or stops, it switches everything off and reboots.</summary>
internal sealed class Supervisor(Controller controller, IPower power, IConsole console)
{
    public const int CheckEveryMs = 500;

    // Checks are counted, not time: a native call that stalls every thread, as a TLS handshake does, is no hang of ours.
    private const int MostSilentChecks = 20;

    private int _silentChecks;

    /// <summary>On the control thread, in place of <see cref="Controller.Step"/>.</summary>
    public long Step()
    {
        try
        {
            long dueMs = controller.Step();
            _silentChecks = 0;
            return dueMs;
        }
        catch (Exception failure)
        {
            Restart("the control step failed: " + failure.Message);
            return 0;
        }
    }

    /// <summary>On a thread of its own, every <see cref="CheckEveryMs"/>.</summary>
    public void Check()
    {
        if (++_silentChecks == MostSilentChecks)
            Restart("the control step has stopped");
    }

    private void Restart(string reason)
    {
        try
        {
            // Pins keep their levels through a reboot, so they go off first.
            controller.Disable(reason);
        }
        catch (Exception failure)
        {
            console.WriteLine("The outputs could not be switched off: " + failure.Message);
        }
        finally
        {
            power.Reboot();
        }
    }
}
