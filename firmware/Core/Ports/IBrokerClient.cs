namespace NanoBioP.Core.Ports;

/// <summary>A board's network and MQTT library, as they are. What returns text may block, and returns null or why it failed.</summary>
internal interface IBrokerClient
{
    bool IsConnected { get; }

    string? JoinNetwork();

    /// <summary>Connects with a retained last will, trusting this PEM certificate if there is one. It may throw.</summary>
    string? Connect(string? authority, string willTopic, string willText, IReceipts receipts);

    /// <summary>It may throw.</summary>
    string? Subscribe(string topic, IMessageSink sink);

    /// <summary>Queues a message at QoS 1, or throws.</summary>
    void Publish(string topic, byte[] payload, bool retain);

    /// <summary>Without DISCONNECT, so that the broker sends the last will.</summary>
    void Close();
}

/// <summary>Is told, on any thread, what became of each message of one connection.</summary>
internal interface IReceipts
{
    void Take(bool delivered);
}
