using System.Diagnostics;
using System.Text.Json;

namespace NanoBioP.Benchmarks.Station;

/// <summary>nanobiop serve on free loopback ports, in a process of its own so that its memory can be read.</summary>
internal sealed class Served : IDisposable
{
    private readonly Process process;

    public Served(string folder)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "nanobiop.dll");
        string[] arguments = [program, "serve", "--no-virtual", "--port=0", "--mqtt-port=0", "--json", "--data", folder];
        process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;

        string text = "";
        while (!text.EndsWith('}'))
            text += process.StandardOutput.ReadLine() ?? throw new IOException("The station did not start.");
        var addresses = JsonElement.Parse(text);
        Broker = addresses.GetProperty("broker").GetString()!;
        var dashboard = new Uri(addresses.GetProperty("dashboard").GetString()!);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = dashboard };
    }

    public string Broker { get; }

    public HttpClient Http { get; }

    public (double MemoryMb, TimeSpan Processor) Usage()
    {
        process.Refresh();
        return (process.WorkingSet64 / 1e6, process.TotalProcessorTime);
    }

    public void Dispose()
    {
        Http.Dispose();
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
