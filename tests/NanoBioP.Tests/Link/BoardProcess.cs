using System.Collections.Concurrent;
using System.Diagnostics;

namespace NanoBioP.Tests.Link;

/// <summary>Starts a <see cref="DesktopBoard"/>, on TCP or at the far end of a pair of pseudo-terminals.</summary>
internal sealed class BoardProcess : IDisposable
{
    private readonly ConcurrentQueue<string> lines = new();
    private TerminalPair ports;
    private Process board;

    /// <summary>What to give --link.</summary>
    public string Link { get; private set; }

    public IReadOnlyCollection<string> Lines => lines;

    public async Task Start(TempFolder folder, string profile, bool serial, double corruptFraction = 0)
    {
        ports = serial ? await TerminalPair.Open(folder) : null;
        string[] arguments = [typeof(DesktopBoard).Assembly.Location, profile, ports?.Board ?? "tcp", $"{corruptFraction}"];
        board = Process.Start(new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardInput = true,
        });
        board.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        board.BeginOutputReadLine();
        await Eventually.True(() => lines.Contains("ready"));
        Link = ports?.Host ?? $"tcp://127.0.0.1:{lines.First().Split(' ')[1]}";
    }

    public void Dispose()
    {
        board?.Kill();
        board?.WaitForExit();
        board?.Dispose();
        ports?.Dispose();
        (board, ports) = (null, null);
    }
}

/// <summary>Two pseudo-terminals, joined by socat like the two ends of a serial cable.</summary>
internal sealed record TerminalPair(Process Socat, string Host, string Board) : IDisposable
{
    public static async Task<TerminalPair> Open(TempFolder folder)
    {
        string host = folder["host-port"], board = folder["board-port"];
        var socat = Process.Start(Programs.FindOrSkip("socat"), [$"pty,raw,echo=0,link={host}", $"pty,raw,echo=0,link={board}"]);
        await Eventually.True(() => File.Exists(host) && File.Exists(board));
        return new TerminalPair(socat, host, board);
    }

    public void Dispose()
    {
        Socat.Kill();
        Socat.WaitForExit();
        Socat.Dispose();
    }
}
