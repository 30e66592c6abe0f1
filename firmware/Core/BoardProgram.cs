using NanoBioP.Core.Link;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Core;

/// <summary>Opens the stream that a profile's [link] asks for. It may block, since every output is off by then.</summary>
internal delegate IByteStream LinkOpener(LinkSettings link);

/// <summary>All that runs on a board, put together from its files. The device program gives each job a thread.</summary>
internal sealed class BoardProgram
{
    private const int LongestSleepMs = Units.Second;

    public readonly Controller Controller;
    public readonly Supervisor Supervisor;

    /// <summary>Null if the board is to stay off the broker.</summary>
    public readonly Settings? Mqtt;

    private readonly Hardware _hardware;
    private readonly Outbox _outbox = new();
    private readonly Inbox _inbox;
    private readonly ILinkedPorts? _ports;
    private Connector? _connector;
    private Publisher? _publisher;

    public BoardProgram(Hardware hardware, IPower power, LinkOpener open)
    {
        _hardware = hardware;
        _inbox = new Inbox(hardware.Clock, _outbox);

        // First of all, since finding a link or making the controller switches every output off.
        BoardLink? link = BoardLink.Find(hardware);
        _ports = link?.Open(open(link.Settings), _inbox, _outbox);
        Controller = _ports == null ? new Controller(hardware, _inbox, _outbox) : new Controller(_ports.Hardware, _ports, _ports);
        Supervisor = new Supervisor(Controller, power, hardware.Console);
        _inbox.Board = Controller.Board;

        // In hardware in the loop, commands and messages are the sim-host's.
        if (link is { Settings.IsHardwareInTheLoop: true })
            return;
        if (Settings.Load(hardware.Flash, out string? problem) is not { } settings)
            Controller.Disable(problem);
        else if (settings.Host.Length > 0)
            Mqtt = settings;
    }

    /// <summary>The control thread's job. Returns how long to sleep.</summary>
    public int Control()
    {
        long dueMs = Supervisor.Step();
        long waitMs = (_ports == null ? dueMs : _ports.EndStep(Controller, dueMs)) - _hardware.Clock.NowMs;
        return waitMs < 0 ? 0 : waitMs > LongestSleepMs ? LongestSleepMs : (int)waitMs;
    }

    /// <summary>The network thread's job. It may block.</summary>
    public void Connect(IBrokerLink link) => (_connector ??= new Connector(Mqtt!.Device, link, _inbox, _hardware.Clock, _hardware.Console)).Step();

    /// <summary>The publishing thread's job. It begins by reading the offline log, which the first control step should not wait for.</summary>
    public void Publish(IBrokerLink link) => (_publisher ??= new Publisher(Mqtt!.Device, _outbox, link, _hardware.Flash, _hardware.Clock)).Step();
}
