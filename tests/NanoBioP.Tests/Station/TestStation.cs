using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using NanoBioP.SimHost.Station;
using NanoBioP.SimHost.Station.Messages;

namespace NanoBioP.Tests.Station;

/// <summary>A station on free loopback ports, with a folder of its own.</summary>
internal sealed class TestStation : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private StationOptions options;

    public LabStation Running { get; private set; }

    public HttpClient Http { get; private set; }

    public ConcurrentQueue<string> Warnings { get; } = new();

    /// <summary>Counts only where the options name it.</summary>
    public SetClock Clock { get; } = new();

    public static async Task<TestStation> Start(Func<StationOptions, StationOptions> adjust = null)
    {
        var station = new TestStation();
        station.options = new StationOptions(station.folder.Root) { Port = 0, MqttPort = 0, Clock = station.Clock };
        station.options = adjust?.Invoke(station.options) ?? station.options;
        await station.Open();
        return station;
    }

    public static Task<TestStation> StartWithPasswords() => Start(options => options with
    {
        Passwords = new[] { "viewer", "operator", "bench-1", "bench-2" }.ToDictionary(name => name, PasswordOf),
    });

    public static string PasswordOf(string name) => $"{name}'s p@ssword";

    public async Task Restart(Func<Task> meanwhile = null)
    {
        await Close();
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        await Open();
    }

    /// <summary>Hands the station a message as its broker would.</summary>
    public Task Hear(string leaf, string payload, string device = "bench-1", bool replay = false, bool queued = false) =>
        Running.Intake.AcceptAsync(
            new Delivery($"nanobiop/{device}/{leaf}", Encoding.UTF8.GetBytes(payload)) { IsReplay = replay, MayHaveQueued = queued });

    public Task<JsonElement> Get(string route) => Http.GetFromJsonAsync<JsonElement>($"api/{route}");

    public async Task<JsonElement> Post(string route, object body)
    {
        using var response = await Http.PostAsJsonAsync($"api/{route}", body);
        return await response.Content.ReadFromJsonAsync<JsonElement>();
    }

    /// <summary>One column of a reactor's telemetry.csv.</summary>
    public async Task<List<string>> Column(string heading, string device = "bench-1", string query = "")
    {
        string[][] rows = [.. (await Http.GetStringAsync($"api/reactors/{device}/telemetry.csv{query}"))
            .TrimEnd().Split('\n').Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], heading)])];
    }

    public async ValueTask DisposeAsync()
    {
        await Close();
        folder.Dispose();
    }

    private async Task Open()
    {
        Running = await LabStation.StartAsync(options, Warnings.Enqueue);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Running.Url) };
    }

    private ValueTask Close()
    {
        Http.Dispose();
        return Running.DisposeAsync();
    }
}

internal sealed class SetClock : TimeProvider
{
    public long Utc { get; set; } = Says.March;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeSeconds(Utc);
}
