using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;
using NanoBioP.SimHost.Rig.Links;
using NanoBioP.SimHost.Station.Brokers;

namespace NanoBioP.Tests.Station;

/// <summary>Someone on the broker: a board, or a person with mosquitto_pub.</summary>
internal sealed class Client : IDisposable
{
    public IMqttClient Mqtt { get; } = new MqttClientFactory().CreateMqttClient();

    public ConcurrentQueue<(string Topic, string Payload)> Heard { get; } = new();

    public MqttClientConnectResultCode Answer { get; private set; }

    public static Task<Client> Connect(TestStation station, string user = null, string password = null, string id = null) => Connect(
        BrokerAddress.Parse(station.Running.Broker.Url) with { User = user, Password = password ?? TestStation.PasswordOf(user) }, id);

    public static async Task<Client> Connect(BrokerAddress address, string id = null)
    {
        var client = new Client();
        client.Mqtt.ApplicationMessageReceivedAsync += received =>
        {
            client.Heard.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.ConvertPayloadToString()));
            return Task.CompletedTask;
        };
        client.Answer = (await client.Mqtt.ConnectAsync(address.ClientOptions().WithClientId(id ?? $"{Guid.NewGuid():N}").Build())).ResultCode;
        return client;
    }

    public Task Publish(string topic, string payload, bool retain = false) => Mqtt.PublishAsync(Publication.Of(topic, payload, retain));

    /// <summary>Whether the broker allows it.</summary>
    public async Task<bool> Subscribe(string filter) =>
        (await Mqtt.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce)).Items.Single().ResultCode
            == MqttClientSubscribeResultCode.GrantedQoS1;

    public void Dispose() => Mqtt.Dispose();
}
