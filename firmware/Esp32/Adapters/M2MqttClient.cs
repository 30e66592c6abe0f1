using System.Security.Cryptography.X509Certificates;
using System.Threading;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Exceptions;
using nanoFramework.M2Mqtt.Messages;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Esp32.Adapters;

/// <summary>M2Mqtt, with a new client for each connection: a client keeps the address that it first looked up.</summary>
internal sealed class M2MqttClient(Settings settings, Wifi wifi) : IBrokerClient
{
    private const int KeepAliveSeconds = 30;
    private const int SubscribeWaitMs = 10_000;

    // M2Mqtt's own limit is the whole heap.
    private const int MostQueued = 24;

    private MqttClient? _client;

    public bool IsConnected => _client is { IsConnected: true };

    public string? JoinNetwork() => wifi.Join();

    public string? Connect(string? authority, string willTopic, string willText, IReceipts receipts)
    {
        // The string overload adds the terminator that the PEM parser needs.
        X509Certificate? trusted = authority == null ? null : new X509Certificate(authority);
        MqttSslProtocols protocol = settings.Tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None;
        _client = new MqttClient(settings.Host, settings.Port, settings.Tls, trusted, null, protocol);
        _client.Settings.InflightQueueSize = MostQueued;
        _client.MqttMsgPublished += (_, outcome) => receipts.Take(outcome.IsPublished);
        try
        {
            MqttReasonCode answer = _client.Connect(
                "nanobiop-" + settings.Device, OrNull(settings.User), OrNull(settings.Password),
                willRetain: true, MqttQoSLevel.AtLeastOnce, willFlag: true, willTopic, willText, cleanSession: true, KeepAliveSeconds);
            return answer == MqttReasonCode.Success ? null : "the broker refused the login with code " + (int)answer;
        }
        catch (MqttCommunicationException)
        {
            // A broker that refuses a login may hang up before M2Mqtt has passed the refusal on.
            return "the broker hung up or stayed silent; check user, password and tls";
        }
    }

    public string? Subscribe(string topic, IMessageSink sink)
    {
        var answered = new AutoResetEvent(false);
        _client!.MqttMsgSubscribed += (_, _) => answered.Set();
        _client.MqttMsgPublishReceived += (_, message) => sink.Receive(message.Message, message.Retain);
        _client.Subscribe([topic], [MqttQoSLevel.AtLeastOnce]);
        return answered.WaitOne(SubscribeWaitMs, false) ? null : "the broker did not answer the subscription";
    }

    public void Publish(string topic, byte[] payload, bool retain) => _client!.Publish(topic, payload, null, null, MqttQoSLevel.AtLeastOnce, retain);

    public void Close()
    {
        MqttClient? old = _client;
        _client = null;
        old?.Close();
    }

    private static string? OrNull(string text) => text.Length == 0 ? null : text;
}
