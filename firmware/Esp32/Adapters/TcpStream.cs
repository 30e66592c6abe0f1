using System;
using System.Net;
using System.Net.Sockets;
using System.Threading;
using NanoBioP.Core.Ports;

namespace NanoBioP.Esp32.Adapters;

/// <summary>Listens for one client. A newcomer replaces it, since a peer that vanished may never close its end.</summary>
internal sealed class TcpStream(int port) : IByteStream
{
    private const int WriteWaitMs = 500;

    private Socket? _listener;
    private Socket? _client;

    public bool Write(byte[] data, int count)
    {
        try
        {
            if (Client() is not { } client)
                return false;
            if (client.Send(data, 0, count, SocketFlags.None) == count)
                return true;
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
        }
        Replace(null);
        return false;
    }

    public int Read(byte[] buffer, int timeoutMs)
    {
        try
        {
            if (Client() is { } client)
            {
                if (!client.Poll(timeoutMs * 1000, SelectMode.SelectRead))
                    return 0;
                int waiting = client.Available;
                if (waiting > 0)
                    return client.Receive(buffer, 0, waiting < buffer.Length ? waiting : buffer.Length, SocketFlags.None);
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
        }
        Replace(null);
        Thread.Sleep(timeoutMs);
        return 0;
    }

    private Socket? Client()
    {
        if (_listener == null)
        {
            var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            listener.Bind(new IPEndPoint(IPAddress.Any, port));
            listener.Listen(1);
            _listener = listener;
        }

        if (_listener.Poll(0, SelectMode.SelectRead))
        {
            Socket client = _listener.Accept();
            Replace(client);
            client.SendTimeout = WriteWaitMs;
            client.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.NoDelay, true);
        }
        return _client;
    }

    private void Replace(Socket? client)
    {
        _client?.Close();
        _client = client;
    }
}
