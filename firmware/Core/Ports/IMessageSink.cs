namespace NanoBioP.Core.Ports;

internal interface IMessageSink
{
    /// <summary>Takes a message from the command topic. Safe to call on any thread.</summary>
    void Receive(byte[] payload, bool retained);
}
