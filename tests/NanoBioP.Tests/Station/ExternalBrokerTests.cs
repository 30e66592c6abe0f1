using NanoBioP.SimHost.Rig.Links;
using NanoBioP.SimHost.Station.Virtual;

namespace NanoBioP.Tests.Station;

public class ExternalBrokerTests
{
    [SkippableFact]
    public async Task Records_wait_in_Mosquitto_while_the_station_is_away_and_the_station_outlives_Mosquitto()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.Start();
        var address = new BrokerAddress("127.0.0.1", mosquitto.Port);
        await using var station = await TestStation.Start(options => options with { Broker = address });

        async Task Send(int first, int count)
        {
            using var board = await Client.Connect(address);
            foreach (int seq in Enumerable.Range(first, count))
                await board.Publish("nanobiop/bench-1/telemetry", Says.Telemetry(seq, utc: Says.March + seq));
        }

        await station.Restart(meanwhile: () => Send(1, 50));
        await Eventually.True(() => station.Running.Health.Stored == 50);

        mosquitto.Kill();
        await Eventually.True(() => station.Running.Health.Problems is [var problem] && problem.Contains("out of reach"));
        await mosquitto.Start();
        await Eventually.True(() => station.Running.Health.Problems is []);
        await Send(46, 15);

        await Eventually.True(() => station.Running.Health.Stored == 60);
        Assert.Equal(Enumerable.Range(1, 60).Select(seq => $"{seq}"), await station.Column("po4_estimate_mg_l"));
    }

    [SkippableFact]
    public async Task A_virtual_reactor_running_flat_out_does_not_overflow_a_brokers_queue()
    {
        using var mosquitto = new Mosquitto();
        await mosquitto.Start("allow_anonymous true\nmax_queued_messages 50");
        var design = VirtualDesign.ReadAll(["kuba-a2"])[0];
        await using var station = await TestStation.Start(
            options => options with { Broker = new BrokerAddress("127.0.0.1", mosquitto.Port), Virtual = [design] });
        await Eventually.True(() => station.Running.Health.Stored > 10);

        // A slow disk.
        await station.Running.Database.WriteAsync(_ => SpinWait.SpinUntil(() => false, TimeSpan.FromSeconds(1)));
        long before = station.Running.Health.Stored;
        await Eventually.True(() => station.Running.Health.Stored > before + 200);

        using var sql = station.Running.Database.OpenReader();
        Assert.Equal(0, sql.Integer("SELECT max(seq) - count(*) FROM readings WHERE life > 0"));
    }

    [SkippableFact]
    public async Task A_broker_with_TLS_and_passwords_is_used_only_with_the_right_authority_and_login()
    {
        using var mosquitto = new Mosquitto();
        var folder = mosquitto.Folder;
        string authority = await mosquitto.StartWithTls("operator", "s3cret@lab");
        string Url(string password) => $"mqtts://operator:{password}@127.0.0.1:{mosquitto.Port}";
        string[] serve = ["serve", "--no-virtual", "--port=0", "--data", folder["data"], "--broker"];

        var untrusted = await Nanobiop.Run([.. serve, Url("s3cret%40lab")]);
        var mistyped = await Nanobiop.Run([.. serve, Url("s3cret"), "--broker-ca", authority]);

        Assert.Equal((2, 2), (untrusted.ExitCode, mistyped.ExitCode));
        Assert.Contains("certificate", untrusted.Error);
        Assert.Contains("refused the login", mistyped.Error);
        Assert.DoesNotContain("s3cret", untrusted.Error + mistyped.Error);

        var address = BrokerAddress.Parse(Url("s3cret%40lab"), authority);
        await using var station = await TestStation.Start(options => options with { Broker = address });
        using var board = await Client.Connect(address);
        await board.Publish("nanobiop/bench-1/telemetry", Says.Telemetry(1));

        await Eventually.True(() => station.Running.Health.Stored == 1);
        Assert.Equal($"mqtts://127.0.0.1:{mosquitto.Port}", (await station.Get("station")).GetProperty("broker").GetString());
    }
}
