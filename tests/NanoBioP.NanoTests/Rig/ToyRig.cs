using NanoBioP.Core;
using NanoBioP.Core.Link;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Text;

namespace NanoBioP.NanoTests.Rig;

/// <summary>Core put together as the device program does it, on a toy reactor, in code that runs on .NET and on nanoCLR.</summary>
internal sealed class ToyRig : IClock, IConsole, IOutbox
{
    private const string Device = "toy";
    private const long StartUtcSeconds = 1_800_000_000;

    public readonly Board Board;
    public readonly Chips Chips;
    public readonly ToyReactor Reactor = new();
    public readonly FixedFlash Flash = new();
    public readonly InstantBroker Broker = new();

    public Controller Controller;

    /// <summary>Where to stream a trace from the next boot on, if anywhere.</summary>
    public IByteStream Trace;

    /// <summary>The world's time, which goes on through a reboot.</summary>
    public long TimeMs;

    /// <summary>The relays that are on, and that have ever been.</summary>
    public int On;
    public int EverOn;

    /// <summary>How many messages the controller has posted, how many were decisions, and the last reply.</summary>
    public int Posts;
    public int Decisions;
    public Reply LastReply;

    // Half the width of each probe's noise.
    private readonly int[] _noise = [3, 500, 10, 20];
    private TracedPorts _traced;
    private Outbox _outbox;
    private Inbox _inbox;
    private Publisher _publisher;
    private Connector _connector;
    private long _bootMs;
    private long _dueMs;
    private int _random = 1;
    private int _commands;

    public ToyRig(string board, string recipe)
    {
        Store(BoardReader.FileName, board);
        Store(RecipeReader.FileName, recipe);
        Board = BoardReader.Read(Utf8.Encode(board));
        Chips = new Chips(Board);
    }

    public long NowMs => TimeMs - _bootMs;

    public long UtcSeconds => StartUtcSeconds + TimeMs / Units.Second;

    /// <summary>Starts the firmware anew, with nothing but the flash and the chips as they were.</summary>
    public void Boot()
    {
        _bootMs = TimeMs;
        _dueMs = 0;
        _outbox = new Outbox();
        _inbox = new Inbox(this, _outbox);
        var hardware = new Hardware(this, Chips, Chips, Chips, Flash, this);
        _traced = Trace == null ? null : new TracedPorts(hardware, _inbox, this, Trace);
        Controller = _traced == null ? new Controller(hardware, _inbox, this) : new Controller(_traced.Hardware, _traced, _traced);
        _inbox.Board = Controller.Board;
        _publisher = new Publisher(Device, _outbox, Broker, Flash, this);
        _connector = new Connector(Device, Broker, _inbox, this, this);
    }

    /// <summary>Moves the world on to when the controller next wants to run.</summary>
    public void Advance()
    {
        int elapsedMs = (int)(_dueMs - NowMs);
        TimeMs += elapsedMs;
        Reactor.Advance(On, elapsedMs);
        for (int kind = 0; kind < ProbeKind.Count; kind++)
        {
            _random = _random * 1_664_525 + 1_013_904_223;
            Chips.Show(kind, Reactor.Values[kind] + (_random >> 16) * _noise[kind] / 32_768);
        }
    }

    public void Control()
    {
        _dueMs = Controller.Step();
        if (_traced != null)
            _traced.EndStep(Controller, _dueMs);
    }

    public void ReadRelays() => EverOn |= On = Chips.Relays();

    public void Publish()
    {
        _connector.Step();
        while (_publisher.Step())
        {
        }
    }

    public void Step()
    {
        Advance();
        Control();
        ReadRelays();
        Publish();
    }

    public void RunFor(long ms)
    {
        for (long endMs = TimeMs + ms; TimeMs < endMs;)
            Step();
    }

    /// <summary>Sends a command's keys, in which ' stands for ", under a new id.</summary>
    public void Send(string keys)
    {
        byte[] payload = Utf8.Encode("{'id':'" + Decimals.Text(++_commands, 0) + "'," + keys + "}");
        for (int i = 0; i < payload.Length; i++)
            payload[i] = payload[i] == '\'' ? (byte)'"' : payload[i];
        _inbox.Receive(payload, false);
    }

    public void Post(Message message)
    {
        Posts++;
        if (message is Reply reply)
            LastReply = reply;
        else if (message is Event { Kind: "decision" })
            Decisions++;
        _outbox.Post(message);
    }

    public void WriteLine(string text)
    {
    }

    private void Store(string name, string text)
    {
        byte[] bytes = Utf8.Encode(text);
        Flash.Write(name, bytes, bytes.Length);
    }
}
