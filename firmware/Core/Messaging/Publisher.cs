using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Messaging;

/// <summary>Sends what the controller posts, a batch at a time, and again if the broker did not confirm it. It never blocks.</summary>
internal sealed class Publisher(string device, Outbox outbox, IBrokerLink link, IFlash flash, IClock clock)
{
    private const int Batch = 8;

    private readonly Backlog _backlog = new(flash);
    private long _lastMs = clock.NowMs;
    private int _connection = -1;
    private bool _announced;
    private State? _sentState;

    // The controller's time less the clock's, which is fixed within a boot.
    private long _offsetMs = long.MinValue;

    /// <summary>True while there may be more to send.</summary>
    public bool Step()
    {
        long nowMs = clock.NowMs;
        if (outbox.LatestState() is not { } state)
            return false;

        // In this order: a count of zero must belong to the connection that the batch was sent on.
        bool confirmed = link.Unconfirmed == 0;
        bool connected = link.IsConnected;
        int connection = link.Attempts;
        if (!connected || connection != _connection)
        {
            _backlog.Rewind();
            _announced = false;
            _sentState = null;
        }
        else if (confirmed)
        {
            _backlog.Confirm();
        }
        _connection = connection;

        Collect(state, nowMs, connected);
        _backlog.SpillIfDue(nowMs, nowMs - _lastMs);
        _lastMs = nowMs;
        return connected && confirmed && SendBatch(state, nowMs);
    }

    private void Collect(State state, long nowMs, bool connected)
    {
        Note(state.TimeMs, nowMs);
        while (outbox.TakeRecord() is { } record)
        {
            Note(record.TimeMs, nowMs);
            Keep(record, nowMs, !connected || _backlog.IsBehind);
        }

        int dropped = _backlog.HasRoom ? outbox.TakeDropped() + _backlog.TakeDropped() : 0;
        if (dropped > 0)
        {
            var gap = new Event("gap", "records", (long)dropped * Units.Milli, "there was no room to keep these records for the broker")
            {
                Boot = state.Boot,
                TimeMs = nowMs + _offsetMs,
                Cycle = state.Cycle,
                Phase = state.Phase.Kind,
            };
            Keep(gap, nowMs, false);
        }
    }

    private void Note(long timeMs, long nowMs)
    {
        if (timeMs - nowMs > _offsetMs)
            _offsetMs = timeMs - nowMs;
    }

    private long AgeMs(Record record, long nowMs) => nowMs + _offsetMs > record.TimeMs ? nowMs + _offsetMs - record.TimeMs : 0;

    private void Keep(Record record, long nowMs, bool thin)
    {
        long utc = clock.UtcSeconds;
        record.UtcSeconds = utc == 0 ? 0 : utc - AgeMs(record, nowMs) / Units.Second;
        _backlog.Add(record, thin);
    }

    private bool SendBatch(State state, long nowMs)
    {
        int sent = 0;
        if (!_announced)
        {
            _announced = Send(Topics.Status, Utf8.Encode(Topics.Online), true);
            sent++;
        }
        if (state != _sentState)
        {
            if (_sentState == null || state.RecipeChecksum != _sentState.RecipeChecksum)
            {
                Send(Topics.Recipe, Payloads.OfRecipe(state.Recipe, state.RecipeFile == null ? null : flash.Read(state.RecipeFile)), true);
                sent++;
            }
            _sentState = Send(Topics.State, Payloads.Of(state), true) ? state : null;
            sent++;
        }

        // Replies take at most half of a batch, so that a flood of them cannot hold up the records.
        for (; sent < Batch / 2 && outbox.TakeReply() is { } reply; sent++)
            Send(Topics.Reply, Payloads.Of(reply), false);
        for (; sent < Batch && _backlog.HandOut() is { } record; sent++)
        {
            if (!Send(record is Event ? Topics.Event : Topics.Telemetry, Payloads.Of(record, state, AgeMs(record, nowMs)), false))
            {
                _backlog.Rewind();
                return false;
            }
        }
        return sent > 0;
    }

    private bool Send(string leaf, byte[] payload, bool retain) => link.Publish(Topics.Of(device, leaf), payload, retain);
}
