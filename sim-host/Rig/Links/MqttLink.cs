using System.Buffers;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using NanoBioP.Core.Ports;

namespace NanoBioP.SimHost.Rig.Links;

/// <summary>Core's broker link on MQTTnet. A connection ends without a goodbye, as a board's does, so the broker sends the last will.</summary>
internal sealed class MqttLink(BrokerAddress address) : IBrokerLink, IDisposable
{
    private const MqttQualityOfServiceLevel Qos = MqttQualityOfServiceLevel.AtLeastOnce;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private volatile Connection? connection;

    public bool IsConnected => connection is { IsOpen: true };

    public int Attempts { get; private set; }

    public int Unconfirmed => connection?.Unconfirmed ?? 0;

    /// <summary>Logs in and out again, leaving no will. Returns null, or why it failed.</summary>
    public static string? Try(BrokerAddress address, CancellationToken cancel) => Task.Run(async () =>
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        string? problem = await LogInAsync(client, address.ClientOptions(), commandTopic: null, cancel);
        cancel.ThrowIfCancellationRequested();
        if (problem is null)
            await client.TryDisconnectAsync();
        return problem;
    }).GetAwaiter().GetResult();

    public string? Connect(string willTopic, string willText, string commandTopic, IMessageSink sink)
    {
        Attempts++;
        Drop();
        var options = address.ClientOptions().WithClientId(willTopic.Replace('/', '-'))
            .WithWillTopic(willTopic).WithWillPayload(willText).WithWillRetain().WithWillQualityOfServiceLevel(Qos);
        var attempt = new Connection(sink);
        string? problem = Task.Run(() => attempt.OpenAsync(options, commandTopic)).GetAwaiter().GetResult();
        if (problem is null)
            connection = attempt;
        else
            attempt.Dispose();
        return problem;
    }

    public bool Publish(string topic, byte[] payload, bool retain) => connection is { IsOpen: true } open && open.Queue(
        new MqttApplicationMessage { Topic = topic, PayloadSegment = payload, Retain = retain, QualityOfServiceLevel = Qos });

    /// <summary>Returns once the broker has acknowledged everything, or the connection has ended.</summary>
    public void WaitUntilConfirmed() => connection?.WaitUntilConfirmed();

    /// <summary>Ends the connection as a pulled cable would. The link can connect again.</summary>
    public void Drop() => connection?.Dispose();

    public void Dispose() => Drop();

    private static bool IsNetworkFailure(Exception problem) =>
        problem is MqttCommunicationException or OperationCanceledException or ObjectDisposedException or IOException;

    private static async Task<string?> LogInAsync(
        IMqttClient client, MqttClientOptionsBuilder options, string? commandTopic, CancellationToken cancel)
    {
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            limit.CancelAfter(Patience);
            var answer = await client.ConnectAsync(options.WithTimeout(Patience).Build(), limit.Token);
            if (answer.ResultCode != MqttClientConnectResultCode.Success)
                return $"the broker refused the login ({answer.ResultCode})";
            if (commandTopic is not null)
                await client.SubscribeAsync(commandTopic, Qos, limit.Token);
            return null;
        }
        catch (Exception problem) when (IsNetworkFailure(problem))
        {
            return problem.GetBaseException() is OperationCanceledException ? "the broker did not answer" : problem.GetBaseException().Message;
        }
    }

    private sealed class Connection(IMessageSink sink) : IDisposable
    {
        private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
        private readonly Channel<MqttApplicationMessage> outgoing = Channel.CreateUnbounded<MqttApplicationMessage>();
        private readonly object gate = new();
        private int unconfirmed;
        private volatile bool ended;

        public bool IsOpen => !ended && client.IsConnected;

        public int Unconfirmed => Volatile.Read(ref unconfirmed);

        public Task<string?> OpenAsync(MqttClientOptionsBuilder options, string commandTopic)
        {
            client.ApplicationMessageReceivedAsync += received =>
            {
                sink.Receive(received.ApplicationMessage.Payload.ToArray(), received.ApplicationMessage.Retain);
                return Task.CompletedTask;
            };
            _ = SendInOrderAsync();
            return LogInAsync(client, options, commandTopic, CancellationToken.None);
        }

        public bool Queue(MqttApplicationMessage message)
        {
            Interlocked.Increment(ref unconfirmed);
            return outgoing.Writer.TryWrite(message);
        }

        public void WaitUntilConfirmed()
        {
            lock (gate)
            {
                while (IsOpen && Unconfirmed > 0)
                    Monitor.Wait(gate, Patience);
            }
        }

        public void Dispose()
        {
            ended = true;
            if (outgoing.Writer.TryComplete())
                client.Dispose();
            Wake();
        }

        private void Wake()
        {
            lock (gate)
                Monitor.PulseAll(gate);
        }

        private async Task SendInOrderAsync()
        {
            try
            {
                await foreach (var message in outgoing.Reader.ReadAllAsync())
                {
                    using var limit = new CancellationTokenSource(Patience);
                    await client.PublishAsync(message, limit.Token);
                    if (Interlocked.Decrement(ref unconfirmed) == 0)
                        Wake();
                }
            }
            catch (Exception problem) when (IsNetworkFailure(problem))
            {
                // The message stays unconfirmed, so Core sends it again on the next connection.
            }
            finally
            {
                Dispose();
            }
        }
    }
}
