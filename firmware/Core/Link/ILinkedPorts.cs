using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;

namespace NanoBioP.Core.Link;

/// <summary>What a controller is made with when its calls go over a link: <c>new Controller(ports.Hardware, ports, ports)</c>.</summary>
internal interface ILinkedPorts : ICommandSource, IOutbox
{
    Hardware Hardware { get; }

    /// <summary>Call after each step. Returns the time of the next by the board's own clock.</summary>
    long EndStep(Controller controller, long dueMs);
}
