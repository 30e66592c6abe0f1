using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Messaging;

/// <summary>Carries commands from the broker to the control thread, and refuses at once what is too large, too fast or malformed.</summary>
internal sealed class Inbox(IClock clock, Outbox outbox) : IMessageSink, ICommandSource
{
    public const int MaxBytes = 10 * 1024;
    public const int Burst = 10;
    private const int PeriodMs = 1000;
    private const int IdSearchBytes = 256;

    /// <summary>Once this is known, a recipe is read and a name looked up here, and not in the control step.</summary>
    public Board? Board;

    private readonly object _gate = new();
    private readonly Ring _commands = new(Burst);
    private long _paidUntilMs;
    private int _waitingBytes;

    public void Receive(byte[] payload, bool retained)
    {
        // An empty message is how a retained one is cleared.
        if (retained || payload.Length == 0)
            return;

        try
        {
            Admit(payload.Length);
            var command = Command.Parse(payload);
            if (Board != null)
                command.Resolve(Board);
            lock (_gate)
            {
                if (!_commands.TryAdd(command))
                    throw TooMany();
                _waitingBytes += payload.Length;
            }
        }
        catch (BadInput problem)
        {
            outbox.Refuse(IdOf(payload), problem.Message);
        }
    }

    public Command? Take()
    {
        // Read without the lock: at worst a command waits for the next step.
        if (_commands.Count == 0)
            return null;
        lock (_gate)
        {
            var command = (Command)_commands.Take()!;
            _waitingBytes -= command.Payload.Length;
            return command;
        }
    }

    private static BadInput TooMany() => new(1, "too many commands; send at most one a second");

    private static string? IdOf(byte[] payload)
    {
        var keys = new Table("", 1);
        try
        {
            Json.ReadInto(keys, payload, payload.Length < IdSearchBytes ? payload.Length : IdSearchBytes);
        }
        catch (BadInput)
        {
            // The id may have come before the fault.
        }
        return keys.Find("id")?.Content is byte[] id ? Utf8.Decode(id, 0, id.Length) : null;
    }

    private void Admit(int bytes)
    {
        if (bytes > MaxBytes)
            throw new BadInput(1, "a command can be 10 KB at most");

        long nowMs = clock.NowMs;
        lock (_gate)
        {
            if (_paidUntilMs < nowMs)
                _paidUntilMs = nowMs;
            if (_paidUntilMs - nowMs > (Burst - 1) * PeriodMs || _waitingBytes + bytes > MaxBytes)
                throw TooMany();
            _paidUntilMs += PeriodMs;
        }
    }
}
