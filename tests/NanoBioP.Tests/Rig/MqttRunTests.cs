using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using static NanoBioP.Tests.Rig.Benches;

namespace NanoBioP.Tests.Rig;

/// <summary>run --mqtt, against a real Mosquitto and its own clients.</summary>
public sealed class MqttRunTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task A_subscriber_sees_every_record_the_retained_state_and_the_last_will()
    {
        using var broker = new Mosquitto();
        await broker.Start();
        using var live = await Subscriber.Start(broker.Port);

        var result = await Run($"mqtt://127.0.0.1:{broker.Port}", "--cycles", "3", "--device", "bench-1");
        await Eventually.True(() => live.Of("status").Contains("offline"));

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(["online", "offline"], live.Of("status"));
        Assert.Equal(Enumerable.Range(1, 55), live.Json("telemetry").Select(record => record.GetProperty("seq").GetInt32()));
        Assert.Equal(
            double.Parse(ReadCsv(folder["out/timeseries.csv"])[0]["ph"], null), live.Json("telemetry")[3].GetProperty("ph").GetDouble());
        Assert.Equal(7, live.Json("event").Count(happening => happening.GetProperty("kind").GetString() == "phase"));

        using var late = await Subscriber.Start(broker.Port);
        await Eventually.True(() => late.Of("state").Count > 0 && late.Of("status").Count > 0);
        Assert.Equal(["offline"], late.Of("status"));
        Assert.Equal("short", late.Json("state")[0].GetProperty("recipe").GetString());
        Assert.Empty(late.Of("telemetry"));
    }

    [SkippableFact]
    public async Task A_command_from_the_broker_is_obeyed_and_a_retained_one_is_not()
    {
        using var broker = new Mosquitto();
        await broker.Start();
        using var live = await Subscriber.Start(broker.Port);
        await Publish(broker.Port, "nanobiop/kuba-a2/command", """{"id":"old","do":"stop"}""", "-r");

        // The run is held from its first second, so only the broker can bring it to its end.
        var running =
            Task.Run(() => Run($"127.0.0.1:{broker.Port}", "--cycles", "1", "--speed", "200", "--set", "command.1.send={\"do\":\"hold\"}"));
        await Eventually.True(() => live.Of("state").Exists(state => state.Contains("holding")));
        await Publish(broker.Port, "nanobiop/kuba-a2/command", """{"id":"7","do":"resume"}""");

        Assert.Equal(0, (await running).ExitCode);
        await Eventually.True(() => live.Of("status").Contains("offline"));
        Assert.Equal(["""{"id":"scenario-1","ok":true}""", """{"id":"7","ok":true}"""], live.Of("reply"));
    }

    [SkippableFact]
    public async Task A_scheduled_loss_of_the_broker_sends_the_will_and_the_events_follow_later()
    {
        using var broker = new Mosquitto();
        await broker.Start();
        using var live = await Subscriber.Start(broker.Port);

        await Run($"127.0.0.1:{broker.Port}", "--cycles", "4", "--set", "fault.1.kind=broker_lost", "--set", "fault.1.at_min=2", "--set",
            "fault.1.for_min=5");
        await Eventually.True(() => live.Of("status").Count == 4);

        Assert.Equal(["online", "offline", "online", "offline"], live.Of("status"));
        Assert.Equal(
            9, live.Json("event").DistinctBy(e => e.GetProperty("seq").GetInt32()).Count(e => e.GetProperty("kind").GetString() == "phase"));
        Assert.Contains(live.Json("event"), happening => happening.GetProperty("age_s").GetInt32() > 120);
    }

    [SkippableFact]
    public async Task A_login_over_tls_needs_the_right_password_and_a_trusted_certificate()
    {
        using var broker = new Mosquitto();
        string certificate = await broker.StartWithTls("lab", "p@ss");

        var untrusted = await Run($"mqtts://lab:p%40ss@127.0.0.1:{broker.Port}");
        var refused = await Run($"mqtts://lab:wrong@127.0.0.1:{broker.Port}", "--ca-file", certificate);
        var accepted = await Run($"mqtts://lab:p%40ss@127.0.0.1:{broker.Port}", "--ca-file", certificate, "--cycles", "1");

        Assert.Equal((2, 2, 0), (untrusted.ExitCode, refused.ExitCode, accepted.ExitCode));
        Assert.Contains("certificate", untrusted.Error);
        Assert.Contains("refused the login", refused.Error);
        Assert.DoesNotContain("wrong", refused.Error);
        Assert.Contains("MQTT: connected", accepted.Error);
    }

    private static Task Publish(int port, string topic, string text, params string[] more) =>
        Process.Start(Programs.FindOrSkip("mosquitto_pub"), ["-h", "127.0.0.1", "-p", $"{port}", "-q", "1", "-t", topic, "-m", text, .. more])
            .WaitForExitAsync();

    private Task<Nanobiop> Run(string url, params string[] more) =>
        Nanobiop.Run(
            ["run", "kuba-a2", "--set", $"recipe={folder.Write("short.toml", ShortRecipe)}", "--out", folder["out"], "--mqtt", url, .. more]);

    private sealed class Subscriber(Process process) : IDisposable
    {
        private readonly ConcurrentQueue<string[]> lines = new();

        public static async Task<Subscriber> Start(int port)
        {
            // A retained message comes as soon as the subscription stands.
            await Publish(port, "nanobiop/test/ready", "yes", "-r");
            string[] arguments = ["-h", "127.0.0.1", "-p", $"{port}", "-q", "1", "-v", "-t", "nanobiop/#"];
            var process =
                Process.Start(new ProcessStartInfo(Programs.FindOrSkip("mosquitto_sub"), arguments) { RedirectStandardOutput = true });
            var subscriber = new Subscriber(process);
            process.OutputDataReceived += (_, line) => subscriber.lines.Enqueue(line.Data?.Split(' ', 2) ?? [""]);
            process.BeginOutputReadLine();
            await Eventually.True(() => subscriber.Of("ready").Count > 0);
            return subscriber;
        }

        public List<string> Of(string leaf) =>
            [.. lines.Where(line => line[0].EndsWith($"/{leaf}", StringComparison.Ordinal)).Select(line => line[1])];

        public List<JsonElement> Json(string leaf) => Of(leaf).ConvertAll(text => JsonSerializer.Deserialize<JsonElement>(text));

        public void Dispose()
        {
            process.Kill();
            process.Dispose();
        }
    }
}
