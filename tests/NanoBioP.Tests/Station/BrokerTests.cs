using System.Diagnostics;
using System.Text.Json;
using MQTTnet;
using NanoBioP.SimHost.Station.Messages;

namespace NanoBioP.Tests.Station;

/// <summary>The station's own broker: what it takes, and from whom.</summary>
public class BrokerTests
{
    [Fact]
    public async Task A_board_appears_by_itself_takes_a_command_and_is_remembered_as_offline()
    {
        await using var station = await TestStation.Start();
        using var board = await Client.Connect(station);
        await board.Subscribe("nanobiop/bench-1/command");
        await board.Publish("nanobiop/bench-1/status", "online", retain: true);
        await board.Publish("nanobiop/bench-1/state", Says.State(), retain: true);
        await board.Publish("nanobiop/bench-1/telemetry", Says.Telemetry(1, ph: 6.95));

        var reply = station.Post("reactors/bench-1/commands", new { @do = "hold" });
        await Eventually.True(() => !board.Heard.IsEmpty);
        var command = JsonElement.Parse(board.Heard.Single().Payload);
        await board.Publish("nanobiop/bench-1/reply", """{"id":"another","ok":true}""");
        await board.Publish(
            "nanobiop/bench-1/reply", JsonSerializer.Serialize(new { id = command.GetProperty("id"), ok = false, error = "not running" }));

        Assert.Equal("hold", command.GetProperty("do").GetString());
        Assert.Equal("not running", (await reply).GetProperty("error").GetString());

        await station.Restart();
        var remembered = Assert.Single((await station.Get("reactors")).EnumerateArray());
        Assert.False(remembered.GetProperty("online").GetBoolean());
        Assert.Equal(6.95, remembered.GetProperty("telemetry").GetProperty("ph").GetDouble());
        Assert.Contains("offline, so nothing was sent",
            (await station.Post("reactors/bench-1/commands", new { @do = "hold" })).GetProperty("error").GetString());
    }

    [SkippableTheory]
    [InlineData("311")]
    [InlineData("5")]
    public async Task Mosquittos_own_client_is_let_in_though_it_brings_no_id(string version)
    {
        string program = Programs.FindOrSkip("mosquitto_pub");
        await using var station = await TestStation.Start();

        using var client = Process.Start(
            program, ["-V", version, "-q", "1", "-L", $"{station.Running.Broker.Url}/nanobiop/bench-1/status", "-m", "online"]);
        await client.WaitForExitAsync();

        Assert.True(station.Running.Fleet.Find("bench-1")?.IsOnline);
    }

    [Fact]
    public async Task Malformed_and_oversized_messages_are_counted_and_leave_no_trace()
    {
        string good = Says.Telemetry(1);
        (string Topic, string Payload)[] bad =
        [
            ("x/telemetry", "{"), ("x/telemetry", "[1]"), ("x/telemetry", "{}"), ("x/telemetry", good.Replace("\"seq\":1", "\"seq\":-1")),
            ("x/telemetry", good.Replace("\"ph\":7", "\"ph\":1e999")), ("x/telemetry", good.Replace("\"ph\"", "\"p,h\"")),
            ("x/telemetry", good.Replace("\"ph\"", "\"mixer\"")), ("x/telemetry", good + new string(' ', Payload.MaxBytes)),
            ("x/telemetry", good.Replace("\"ph\":7", string.Join(',', Enumerable.Range(0, 200).Select(i => $"\"c{i}\":1")))),
            ("x/event", good), ("x/status", "maybe"), ("x/state", Says.State().Replace("\"alarms\":[]", "\"alarms\":[null]")),
            ("x/state", Says.State().Replace("kuba-a2", "\\ud800")), ("x/state", new string('[', 5000)), ("x/recipe", """{"text":7}"""),
            ("x/simulation", "{}"), ("../telemetry", good), ($"{new string('x', 65)}/telemetry", good), ("x/y/telemetry", good),
        ];
        await using var station = await TestStation.Start();
        using var board = await Client.Connect(station);

        foreach (var (topic, payload) in bad)
            await board.Publish($"nanobiop/{topic}", payload);
        await board.Publish("nanobiop/bench-1/telemetry", good);

        Assert.Equal(bad.Length, (await station.Get("station")).GetProperty("dropped").GetInt32());
        Assert.Equal(["bench-1"], station.Running.Fleet.All.Select(reactor => reactor.Name));
        Assert.Single(await station.Column("ph"));
        Assert.Single(station.Warnings);
    }

    [Fact]
    public async Task A_huge_packet_is_not_even_read()
    {
        await using var station = await TestStation.Start();
        using var board = await Client.Connect(station);

        await Assert.ThrowsAnyAsync<Exception>(() => board.Publish("nanobiop/bench-1/telemetry", new string(' ', 2_000_000)));

        Assert.Equal("a packet of over 1 MB", station.Running.Health.LastDropped);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("bench-1", "bench-2's p@ssword")]
    [InlineData("bench-9", null)]
    public async Task A_wrong_login_is_refused(string user, string password)
    {
        await using var station = await TestStation.StartWithPasswords();
        using var client = await Client.Connect(station, user, password);

        Assert.Equal(MqttClientConnectResultCode.BadUserNameOrPassword, client.Answer);
    }

    [Fact]
    public async Task Each_login_writes_only_its_own_topics()
    {
        string[] topics = ["nanobiop/bench-1/status", "nanobiop/bench-2/status",
            "nanobiop/bench-1/command", "nanobiop/bench-2/command", "homeassistant/sensor/x/config"];
        await using var station = await TestStation.StartWithPasswords();
        using var listener = await Client.Connect(station, "viewer");
        await listener.Subscribe("#");

        foreach (string user in new[] { "bench-1", "viewer", "operator" })
        {
            using var client = await Client.Connect(station, user);
            foreach (string topic in topics)
                await client.Publish(topic, topic.EndsWith("status", StringComparison.Ordinal) ? "online" : user);
        }

        await station.Running.Broker.PublishAsync("end", "end", retain: false);
        await Eventually.True(() => listener.Heard.Contains(("end", "end")));
        Assert.Equal([(topics[0], "online"), (topics[2], "operator"), (topics[3], "operator"), ("end", "end")], listener.Heard);
        Assert.Null(station.Running.Fleet.Find("bench-2"));
    }

    [Fact]
    public async Task A_board_cannot_listen_to_another_nor_take_its_place()
    {
        await using var station = await TestStation.StartWithPasswords();
        using var logger = await Client.Connect(station, "viewer", id: "logger");
        using var board = await Client.Connect(station, "bench-1", id: "nanobiop-bench-1");
        using var squatter = await Client.Connect(station, "bench-1", id: "nanobiop-bench-2");
        using var usurper = await Client.Connect(station, "bench-1", id: "logger");

        Assert.True(await board.Subscribe("nanobiop/bench-1/command"));
        Assert.False(await board.Subscribe("nanobiop/+/command"));
        Assert.False(await board.Subscribe("nanobiop/bench-10/command"));
        Assert.All([squatter, usurper], client => Assert.Equal(MqttClientConnectResultCode.ClientIdentifierNotValid, client.Answer));
        Assert.True(await logger.Subscribe("nanobiop/#"));
    }

    [Fact]
    public async Task A_last_will_is_held_to_the_same_rules()
    {
        await using var station = await TestStation.StartWithPasswords();
        await station.Hear("status", "online", "bench-2");
        var address = station.Running.Broker.AddressFor("bench-1");

        using (var board = new MqttClientFactory().CreateMqttClient())
            await board.ConnectAsync(address.ClientOptions().WithWillTopic("nanobiop/bench-2/status").WithWillPayload("offline").Build());

        await Eventually.True(() => station.Running.Health.Dropped == 1);
        Assert.True(station.Running.Fleet.Find("bench-2").IsOnline);
    }
}
