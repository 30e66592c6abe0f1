using System.Net.Sockets;
using NanoBioP.Core.Ports;

namespace NanoBioP.SimHost.Rig.Links;

/// <summary>A TCP connection to a board. It connects again by itself, since a board that reboots drops it.</summary>
internal sealed class TcpStream(string host, int port) : IByteStream, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private Socket? socket;

    public bool Write(byte[] data, int count)
    {
        try
        {
            return socket?.Send(data, count, SocketFlags.None) == count;
        }
        catch (SocketException)
        {
            Dispose();
            return false;
        }
    }

    public int Read(byte[] buffer, int timeoutMs)
    {
        try
        {
            socket ??= Connect();
            if (!socket.Poll(TimeSpan.FromMilliseconds(timeoutMs), SelectMode.SelectRead))
                return 0;
            if (socket.Receive(buffer) is > 0 and int count)
                return count;
        }
        catch (Exception problem) when (problem is SocketException or OperationCanceledException)
        {
            // Not listening yet, or gone: the same to the caller as silence.
        }

        Dispose();
        Thread.Sleep(timeoutMs);
        return 0;
    }

    public void Dispose()
    {
        socket?.Dispose();
        socket = null;
    }

    private Socket Connect()
    {
        socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = (int)Patience.TotalMilliseconds };
        using var limit = new CancellationTokenSource(Patience);
        socket.ConnectAsync(host, port, limit.Token).AsTask().GetAwaiter().GetResult();
        return socket;
    }
}
