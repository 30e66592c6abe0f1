using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.SimHost.Rig.Electronics;

namespace NanoBioP.SimHost.Rig.Links;

/// <summary>
/// Does for a bench what a board's network threads do, with Core's own publisher and connector, on a link that a fault can
/// sever.
/// </summary>
internal sealed class Uplink(IBrokerLink link, string device, Rack rack) : IBrokerLink
{
    private Outbox? outbox;
    private Publisher? publisher;
    private Connector? connector;
    private bool isSevered, isDropped;

    public bool IsConnected => !isDropped && link.IsConnected;

    public int Attempts => link.Attempts;

    public int Unconfirmed => link.Unconfirmed;

    public void Boot(IMessageSink inbox)
    {
        outbox = new Outbox();
        publisher = new Publisher(device, outbox, this, rack.Flash, rack.Clock);
        connector = new Connector(device, this, inbox, rack.Clock, rack);
    }

    public void Post(Message message) => outbox!.Post(message);

    public void Step(bool severed)
    {
        if (severed && !isSevered)
            Drop();
        isSevered = severed;

        // Simulated time waits for the broker, or a fast run would outrun it and look like an outage.
        connector!.Step();
        while (publisher!.Step())
            (link as MqttLink)?.WaitUntilConfirmed();
    }

    public void Drop()
    {
        isDropped = true;
        (link as MqttLink)?.Drop();
    }

    public string? Connect(string willTopic, string willText, string commandTopic, IMessageSink sink)
    {
        isDropped = isSevered;
        return isSevered ? "the network is down" : link.Connect(willTopic, willText, commandTopic, sink);
    }

    public bool Publish(string topic, byte[] payload, bool retain) => IsConnected && link.Publish(topic, payload, retain);
}
