using MQTTnet;
using MQTTnet.Protocol;

namespace NanoBioP.SimHost.Station.Brokers;

internal static class Publication
{
    /// <summary>Everything travels at QoS 1.</summary>
    public static MqttApplicationMessage Of(string topic, string payload, bool retain = false) => new MqttApplicationMessageBuilder()
        .WithTopic(topic)
        .WithPayload(payload)
        .WithRetainFlag(retain)
        .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .Build();
}
