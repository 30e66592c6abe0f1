using System.Net;
using System.Net.Sockets;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Station;

/// <summary>Opens the station's listening sockets, and says where they are.</summary>
internal static class Ports
{
    public const int Dashboard = 8080, Mqtt = 1883;

    private const int NeighboursToTry = 20;

    /// <summary>A port that was asked for must be free. The usual one gives way to a neighbour, unless boards on the network may count on it.</summary>
    public static Socket Listen(IPAddress address, int? asked, int usual, string flag, Action<string> warn)
    {
        int first = asked ?? usual;
        int last = asked is null && IPAddress.IsLoopback(address) ? usual + NeighboursToTry : first;
        for (int port = first; port <= last; port++)
        {
            if (TryListen(new IPEndPoint(address, port), flag) is not { } socket)
                continue;

            if (port != first)
                warn($"Port {first} is in use, so the station takes {port} instead. {flag} chooses another.");
            return socket;
        }

        throw new InputException($"Port {first} is in use, perhaps by another station. Stop that program, or choose another port with {flag}.");
    }

    /// <summary>Host and port for a person to type.</summary>
    public static string Authority(IPEndPoint bound) => IsEverywhere(bound) ? $"{Environment.MachineName}:{bound.Port}" : bound.ToString();

    public static IPEndPoint FromThisMachine(IPEndPoint bound) => IsEverywhere(bound) ? new IPEndPoint(IPAddress.Loopback, bound.Port) : bound;

    private static bool IsEverywhere(IPEndPoint bound) => bound.Address.Equals(IPAddress.Any) || bound.Address.Equals(IPAddress.IPv6Any);

    private static Socket? TryListen(IPEndPoint endPoint, string flag)
    {
        var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (endPoint.Address.Equals(IPAddress.IPv6Any))
                socket.DualMode = true;
            socket.Bind(endPoint);
            socket.Listen();
            return socket;
        }
        catch (SocketException problem)
        {
            socket.Dispose();
            return problem.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? null
                : throw new InputException($"Cannot listen on {endPoint}: {problem.Message}. Check --listen and {flag}.");
        }
    }
}
