using System.Diagnostics;
using System.Text.Json;
using MQTTnet;
using NanoBioP.SimHost.Rig.Links;
using NanoBioP.SimHost.Station.Brokers;
using NanoBioP.SimHost.Station.History;

namespace NanoBioP.Benchmarks.Station;

/// <summary>
/// 200 boards, each sending a record a second for five minutes, while a dashboard watches. Then the station is killed and its file counted.
/// </summary>
internal static class LoadBenchmark
{
    private const int Devices = 200, Seconds = 300, ReportEveryS = 30;

    public static async Task<bool> RunAsync(string folder)
    {
        double[] waitsMs;
        using (var station = new Served(folder))
        {
            var clock = Stopwatch.StartNew();
            var boards = Task.WhenAll(Enumerable.Range(0, Devices).Select(number => SendAsync(station.Broker, number)));
            await WatchAsync(station);
            waitsMs = [.. (await boards).SelectMany(waits => waits).Order()];
            Console.WriteLine($"Processor: {station.Usage().Processor / clock.Elapsed:P0} of one core over {clock.Elapsed.TotalSeconds:0} s");
        }

        using var database = new Database(folder);
        using var sql = database.OpenReader();
        long? stored = sql.Integer("SELECT count(*) FROM readings");
        double Percentile(int rank) => waitsMs[waitsMs.Length * rank / 100];
        Console.WriteLine($"Stored and acknowledged in: median {Percentile(50):0.0} ms, 99th percentile {Percentile(99):0.0} ms");
        Console.WriteLine($"Sent {waitsMs.Length}, stored {stored}, lost {waitsMs.Length - stored}");
        return stored == Devices * Seconds;
    }

    private static async Task WatchAsync(Served station)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (int second = 1; second <= Seconds && await timer.WaitForNextTickAsync(); second++)
        {
            await station.Http.GetByteArrayAsync("api/reactors");
            if (second % ReportEveryS == 0)
                Console.WriteLine($"{second,4} s  {station.Usage().MemoryMb:0} MB");
        }
    }

    private static async Task<List<double>> SendAsync(string broker, int number)
    {
        await Task.Delay(number * 1000 / Devices);
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(BrokerAddress.Parse(broker).ClientOptions().Build());

        var waitsMs = new List<double>();
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (int seq = 1; seq <= Seconds && await timer.WaitForNextTickAsync(); seq++)
        {
            long utc = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
            string values = JsonSerializer.Serialize(Synthetic.At(utc))[1..];
            string record = $$"""{"boot":1,"seq":{{seq}},"time_s":{{seq}},"utc":{{utc}},"age_s":0,"cycle":1,"phase":"anoxic",{{values}}""";

            long sent = Stopwatch.GetTimestamp();
            await client.PublishAsync(Publication.Of($"nanobiop/bench-{number}/telemetry", record));
            waitsMs.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
        }

        return waitsMs;
    }
}
