using System.Collections.Concurrent;
using System.Diagnostics;

namespace NanoBioP.Tests.Link;

/// <summary>Starts a <see cref="DesktopBoard"/>, on TCP or at the far end of a pair of pseudo-terminals.</summary>
internal sealed class BoardProcess : IDisposable
{
    private readonly ConcurrentQueue<string> lines = new();
    private readonly List<Process> processes = [];

    /// <summary>What to give --link.</summary>
    public string Link { get; private set; }

    public IReadOnlyCollection<string> Lines => lines;

    public async Task Start(TempFolder folder, string profile, bool serial, double corruptFraction = 0)
    {
        if (serial)
        {
            Link = folder["host-port"];
            processes.Add(Process.Start(Programs.FindOrSkip("socat"), [$"pty,raw,echo=0,link={Link}", $"pty,raw,echo=0,link={folder["board-port"]}"]));
            await Eventually.True(() => File.Exists(Link) && File.Exists(folder["board-port"]));
        }

        string[] arguments = [typeof(DesktopBoard).Assembly.Location, profile, serial ? folder["board-port"] : "tcp", $"{corruptFraction}"];
        var board = Process.Start(new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardInput = true,
        });
        processes.Add(board);
        board.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        board.BeginOutputReadLine();
        await Eventually.True(() => lines.Contains("ready"));
        Link ??= $"tcp://127.0.0.1:{lines.First().Split(' ')[1]}";
    }

    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        processes.Clear();
    }
}
