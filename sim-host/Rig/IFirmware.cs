using NanoBioP.Core;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;

namespace NanoBioP.SimHost.Rig;

/// <summary>The controller as a bench drives it, whether in this process or on a board at the end of a link.</summary>
internal interface IFirmware
{
    /// <summary>Null while the power is off, and for a board.</summary>
    Controller? Controller { get; }

    void Boot(Hardware hardware, ICommandSource commands, IOutbox outbox);

    /// <summary>Returns the time of the next step, by the firmware's clock.</summary>
    long Step();

    void LosePower();
}

internal sealed class LocalFirmware : IFirmware
{
    public Controller? Controller { get; private set; }

    public void Boot(Hardware hardware, ICommandSource commands, IOutbox outbox) => Controller = new Controller(hardware, commands, outbox);

    public long Step() => Controller!.Step();

    public void LosePower() => Controller = null;
}
