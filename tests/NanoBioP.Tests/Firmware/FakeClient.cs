using System.Text;
using NanoBioP.Core.Ports;

namespace NanoBioP.Tests.Firmware;

/// <summary>An MQTT library that fails where the test says, and confirms only what the test confirms.</summary>
internal sealed class FakeClient : IBrokerClient
{
    /// <summary>The names of the calls that give up with a reason, and that throw.</summary>
    public string Refuses { get; set; }

    public string Throws { get; set; }

    public bool IsConnected { get; set; }

    public string Authority { get; private set; }

    public IReceipts Receipts { get; private set; }

    public IMessageSink Sink { get; private set; }

    public List<(string Topic, string Text)> Published { get; } = [];

    public string JoinNetwork() => Outcome(nameof(JoinNetwork));

    public string Connect(string authority, string willTopic, string willText, IReceipts receipts)
    {
        (Authority, Receipts, IsConnected) = (authority, receipts, true);
        return Outcome(nameof(Connect));
    }

    public string Subscribe(string topic, IMessageSink sink)
    {
        Sink = sink;
        return Outcome(nameof(Subscribe));
    }

    public void Publish(string topic, byte[] payload, bool retain)
    {
        Outcome(nameof(Publish));
        Published.Add((topic, Encoding.UTF8.GetString(payload)));
    }

    public void Close() => IsConnected = false;

    private string Outcome(string call) => call == Throws ? throw new IOException("password = hunter2") : call == Refuses ? $"no {call}" : null;
}
