using NanoBioP.Core;
using NanoBioP.Core.Link;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;

namespace NanoBioP.SimHost.Rig.Traces;

/// <summary>The firmware in this process, writing the trace that a board would stream.</summary>
internal sealed class TracedFirmware(Stream file) : IFirmware
{
    private TracedPorts? ports;

    public Controller? Controller { get; private set; }

    public void Boot(Hardware hardware, ICommandSource commands, IOutbox outbox)
    {
        ports = new TracedPorts(hardware, commands, outbox, new FileBytes(file));
        Controller = new Controller(ports.Hardware, ports, ports);
    }

    public long Step() => ports!.EndStep(Controller!, Controller!.Step());

    public void LosePower() => Controller = null;

    /// <summary>Marks the trace as whole.</summary>
    public void End() => ports?.End();
}
