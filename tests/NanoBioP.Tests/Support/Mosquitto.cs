using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace NanoBioP.Tests.Support;

/// <summary>A real Mosquitto on a free loopback port.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly string program = Programs.FindOrSkip("mosquitto");
    private Process process;

    public Mosquitto()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        Port = ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public TempFolder Folder { get; } = new();

    public int Port { get; }

    public async Task Start(string settings = "allow_anonymous true")
    {
        // As root it would change to a user that cannot read the folder.
        string configuration = Folder.Write("mosquitto.conf", $"user {Environment.UserName}\nlistener {Port} 127.0.0.1\n{settings}\n");
        process = Process.Start(new ProcessStartInfo(program, ["-c", configuration]) { RedirectStandardError = true });
        string said = "";
        while (!said.EndsWith(" running", StringComparison.Ordinal))
            said += "\n" + (await process.StandardError.ReadLineAsync() ?? throw new IOException($"Mosquitto did not start:{said}"));
        _ = process.StandardError.ReadToEndAsync();
    }

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
    }
}
