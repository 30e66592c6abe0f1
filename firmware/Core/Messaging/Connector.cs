using NanoBioP.Core.Ports;

namespace NanoBioP.Core.Messaging;

/// <summary>Reconnects for ever, backing off. It may block, so it has the network thread to itself.</summary>
internal sealed class Connector(string device, IBrokerLink link, IMessageSink inbox, IClock clock, IConsole console)
{
    public const int FirstWaitMs = 1000;
    public const int LongestWaitMs = 60_000;

    private int _waitMs = FirstWaitMs;
    private long _triedMs = -LongestWaitMs;
    private string? _lastFailure;

    public void Step()
    {
        long sinceMs = clock.NowMs - _triedMs;
        if (link.IsConnected)
        {
            // Only a connection that lasts earns a quick retry: two boards with one name throw each other off at once.
            if (sinceMs >= LongestWaitMs)
                _waitMs = FirstWaitMs;
            return;
        }
        if (sinceMs < _waitMs)
            return;

        string? failure = link.Connect(Topics.Of(device, Topics.Status), Topics.Offline, Topics.Of(device, Topics.Command), inbox);
        if (failure == null || failure != _lastFailure)
            console.WriteLine(failure == null ? "MQTT: connected" : "MQTT: " + failure + "; retrying");
        _lastFailure = failure;
        _triedMs = clock.NowMs;
        _waitMs = _waitMs < LongestWaitMs / 2 ? 2 * _waitMs : LongestWaitMs;
    }
}
