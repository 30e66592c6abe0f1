using NanoBioP.Core.Ports;
using NanoBioP.Core.Text;

namespace NanoBioP.NanoTests.Rig;

/// <summary>Confirms every message at once, while it is up.</summary>
internal sealed class InstantBroker : IBrokerLink
{
    public bool IsDown;
    public int Messages;

    /// <summary>Null in a benchmark, where hashing would count as publishing.</summary>
    public Digest Digest;

    private bool _connected;

    public bool IsConnected => _connected &= !IsDown;

    public int Attempts { get; private set; }

    public int Unconfirmed => 0;

    public string Connect(string willTopic, string willText, string commandTopic, IMessageSink sink)
    {
        Attempts++;
        _connected = !IsDown;
        return IsDown ? "down" : null;
    }

    public bool Publish(string topic, byte[] payload, bool retain)
    {
        Messages++;
        if (Digest == null)
            return true;
        Digest.Add(Utf8.Encode(topic));
        Digest.Add(payload);
        Digest.Add(retain ? 1 : 0);
        return true;
    }
}
