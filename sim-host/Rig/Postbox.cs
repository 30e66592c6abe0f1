using System.Text;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;

namespace NanoBioP.SimHost.Rig;

/// <summary>Hands a bench's commands to the firmware's own inbox, and passes on the refusals that it makes there and then.</summary>
internal sealed class Postbox
{
    private readonly Queue<string> waiting = new();
    private readonly Outbox refusals = new();
    private Inbox? inbox;

    public Inbox Boot(IClock clock) => inbox = new Inbox(clock, refusals);

    public void Hold(string json) => waiting.Enqueue(json);

    public void Forget() => waiting.Clear();

    /// <param name="listening">Whether commands also reach the inbox from a broker.</param>
    public void Deliver(IOutbox replies, bool listening)
    {
        if (waiting.Count == 0 && !listening)
            return;

        while (waiting.TryDequeue(out string? json))
            inbox!.Receive(Encoding.UTF8.GetBytes(json), retained: false);
        while (refusals.TakeReply() is { } refusal)
            replies.Post(refusal);
    }
}
