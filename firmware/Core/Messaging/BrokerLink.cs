using System;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Messaging;

/// <summary>Makes a board's MQTT library into a link that never throws, and counts what the broker has yet to confirm.</summary>
internal sealed class BrokerLink(Settings settings, IBrokerClient client, Hardware hardware) : IBrokerLink
{
    private readonly object _gate = new();
    private Connection _connection = new();

    public bool IsConnected => _connection.IsSound && client.IsConnected;

    public int Attempts { get; private set; }

    public int Unconfirmed => _connection.Sent - _connection.Confirmed;

    public string? Connect(string willTopic, string willText, string commandTopic, IMessageSink sink)
    {
        lock (_gate)
        {
            _connection.IsSound = false;
            Attempts++;
        }
        client.Close();

        var connection = new Connection();
        string? problem;
        try
        {
            problem = client.JoinNetwork() ?? Open(willTopic, willText, connection) ?? client.Subscribe(commandTopic, sink);
        }
        catch (Exception error)
        {
            // Only the type: a message might quote the settings.
            problem = "the broker is out of reach (" + error.GetType().Name + ")";
        }

        if (problem != null)
            client.Close();
        connection.IsSound = problem == null;
        _connection = connection;
        return problem;
    }

    public bool Publish(string topic, byte[] payload, bool retain)
    {
        lock (_gate)
        {
            if (!IsConnected)
                return false;
            try
            {
                _connection.Sent++;
                client.Publish(topic, payload, retain);
            }
            catch (Exception)
            {
                _connection.IsSound = false;
            }
            return _connection.IsSound;
        }
    }

    private string? Open(string willTopic, string willText, Connection connection)
    {
        if (settings.Tls && hardware.Clock.UtcSeconds == 0)
            return "TLS needs the date, and no time server has answered yet";
        if (!settings.Tls || settings.CaFile.Length == 0)
            return client.Connect(null, willTopic, willText, connection);
        return hardware.Flash.Read(settings.CaFile) is { } pem
            ? client.Connect(Utf8.Decode(pem, 0, pem.Length), willTopic, willText, connection)
            : "the ca_file of settings.toml is not on the flash";
    }

    // A late receipt goes to its own connection, so it cannot confirm a later one's message. Each count has one thread that writes it.
    private sealed class Connection : IReceipts
    {
        public bool IsSound;
        public int Sent, Confirmed;

        public void Take(bool delivered)
        {
            if (delivered)
                Confirmed++;
            else
                IsSound = false;
        }
    }
}
