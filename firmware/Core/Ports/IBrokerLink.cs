namespace NanoBioP.Core.Ports;

/// <summary>An MQTT client that holds no policy: Core decides when to connect and what to send again.</summary>
internal interface IBrokerLink
{
    bool IsConnected { get; }

    /// <summary>How often <see cref="Connect"/> has been entered. It tells a new connection from the one a message was sent on.</summary>
    int Attempts { get; }

    /// <summary>Messages of this connection that the broker has not acknowledged yet.</summary>
    int Unconfirmed { get; }

    /// <summary>
    /// Drops any earlier connection, connects with a retained last will and subscribes. It may block, so only the network
    /// thread calls it. Returns null, or why it failed in words that hold no secret.
    /// </summary>
    string? Connect(string willTopic, string willText, string commandTopic, IMessageSink sink);

    /// <summary>Queues a message at QoS 1 without waiting. One that cannot be delivered ends the connection.</summary>
    bool Publish(string topic, byte[] payload, bool retain);
}
