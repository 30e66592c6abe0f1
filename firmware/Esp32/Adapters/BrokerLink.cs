using System;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Exceptions;
using nanoFramework.M2Mqtt.Messages;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Text;

namespace NanoBioP.Esp32.Adapters;

/// <summary>M2Mqtt, with a new client for each connection: a client keeps the address that it first looked up.</summary>
internal sealed class BrokerLink(Settings settings, Wifi wifi, Hardware hardware) : IBrokerLink
{
    private const int KeepAliveSeconds = 30;
    private const int SubscribeWaitMs = 10_000;

    // M2Mqtt's own limit is the whole heap.
    private const int MostQueued = 24;

    private readonly object _gate = new();
    private MqttClient? _client;
    private bool _ready;

    public bool IsConnected => _ready && _client is { IsConnected: true };

    public int Attempts { get; private set; }

    public int Unconfirmed { get; private set; }

    public string? Connect(string willTopic, string willText, string commandTopic, IMessageSink sink)
    {
        lock (_gate)
        {
            _ready = false;
            Attempts++;
        }
        Close();

        string? problem;
        try
        {
            problem = wifi.Join() ?? Open(willTopic, willText) ?? Subscribe(_client!, commandTopic, sink);
        }
        catch (MqttCommunicationException)
        {
            // A broker that refuses a login may hang up before M2Mqtt has passed the refusal on.
            problem = "the broker hung up or stayed silent; check user, password and tls";
        }
        catch (Exception error)
        {
            // Only the type: a message might quote the settings.
            problem = "the broker is out of reach (" + error.GetType().Name + ")";
        }

        if (problem != null)
            Close();
        lock (_gate)
        {
            Unconfirmed = 0;
            _ready = problem == null;
        }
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
                Unconfirmed++;
                _client!.Publish(topic, payload, null, null, MqttQoSLevel.AtLeastOnce, retain);
            }
            catch (Exception)
            {
                _ready = false;
            }
            return _ready;
        }
    }

    private string? Open(string willTopic, string willText)
    {
        X509Certificate? authority = null;
        if (settings.Tls && hardware.Clock.UtcSeconds == 0)
            return "TLS needs the date, and no time server has answered yet";
        if (settings.Tls && settings.CaFile.Length > 0)
        {
            if (hardware.Flash.Read(settings.CaFile) is not { } pem)
                return "the ca_file of settings.toml is not on the flash";

            // The string overload adds the terminator that the PEM parser needs.
            authority = new X509Certificate(Utf8.Decode(pem, 0, pem.Length));
        }

        MqttSslProtocols protocol = settings.Tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None;
        _client = new MqttClient(settings.Host, settings.Port, settings.Tls, authority, null, protocol);
        _client.Settings.InflightQueueSize = MostQueued;
        _client.MqttMsgPublished += OnPublished;
        MqttReasonCode answer = _client.Connect(
            "nanobiop-" + settings.Device, OrNull(settings.User), OrNull(settings.Password),
            willRetain: true, MqttQoSLevel.AtLeastOnce, willFlag: true, willTopic, willText, cleanSession: true, KeepAliveSeconds);
        return answer == MqttReasonCode.Success ? null : "the broker refused the login with code " + (int)answer;
    }

    private static string? Subscribe(MqttClient client, string topic, IMessageSink sink)
    {
        var answered = new AutoResetEvent(false);
        client.MqttMsgSubscribed += (_, _) => answered.Set();
        client.MqttMsgPublishReceived += (_, message) => sink.Receive(message.Message, message.Retain);
        client.Subscribe([topic], [MqttQoSLevel.AtLeastOnce]);
        return answered.WaitOne(SubscribeWaitMs, false) ? null : "the broker did not answer the subscription";
    }

    private void OnPublished(object sender, MqttMsgPublishedEventArgs outcome)
    {
        lock (_gate)
        {
            if (sender != _client)
                return;
            if (outcome.IsPublished)
                Unconfirmed--;
            else
                _ready = false;
        }
    }

    // Without DISCONNECT, so that the broker sends the last will.
    private void Close()
    {
        MqttClient? old = _client;
        _client = null;
        old?.Close();
    }

    private static string? OrNull(string text) => text.Length == 0 ? null : text;
}
