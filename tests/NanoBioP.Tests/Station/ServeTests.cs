using System.Net;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Station;
using NanoBioP.SimHost.Station.Access;

namespace NanoBioP.Tests.Station;

/// <summary>The command line of serve, its ports and its password file.</summary>
public sealed class ServeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--listen 0.0.0.0", "needs passwords")]
    [InlineData("--listen 8080", "--listen takes an address")]
    [InlineData("--port 70000", "--port must be from 0 to 65535")]
    [InlineData("--virtual kuba-a22", "Did you mean kuba-a2?")]
    [InlineData("--virtual a/b=kuba-a2", "cannot be called")]
    [InlineData("--virtual operator=kuba-a2", "cannot be called")]
    [InlineData("--virtual a=kuba-a2 --virtual a=kuba-ao", "Two virtual reactors")]
    [InlineData("--virtual kuba-a2 --no-virtual", "contradict")]
    [InlineData("--speed 0", "--speed must be")]
    [InlineData("--broker http://127.0.0.1", "not a broker's address")]
    public async Task Bad_options_are_refused_before_anything_is_written(string options, string complaint)
    {
        var run = await Nanobiop.Run(["serve", "--data", folder["data"], .. options.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(complaint, run.Error);
        Assert.False(Directory.Exists(folder["data"]));
    }

    [Theory]
    [InlineData("--port", "--mqtt-port")]
    [InlineData("--mqtt-port", "--port")]
    public async Task A_port_in_use_is_named_with_its_cure(string taken, string free)
    {
        using var other = Ports.Listen(IPAddress.Loopback, 0, 0, "", _ => { });
        int port = ((IPEndPoint)other.LocalEndPoint).Port;

        var run = await Nanobiop.Run("serve", "--data", folder.Root, "--no-virtual", taken, $"{port}", free, "0");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains($"Port {port} is in use", run.Error);
        Assert.Contains($"with {taken}.", run.Error);
    }

    [Fact]
    public void The_usual_port_gives_way_to_a_neighbour()
    {
        using var other = Ports.Listen(IPAddress.Loopback, 0, 0, "", _ => { });
        int port = ((IPEndPoint)other.LocalEndPoint).Port;
        var warnings = new List<string>();

        using var ours = Ports.Listen(IPAddress.Loopback, null, port, "--port", warnings.Add);

        Assert.Contains($"takes {((IPEndPoint)ours.LocalEndPoint).Port} instead", Assert.Single(warnings));
    }

    [Fact]
    public async Task Both_ports_are_on_loopback_unless_told()
    {
        await using var station = await TestStation.Start();

        Assert.Equal(["127.0.0.1", "127.0.0.1"], [new Uri(station.Running.Url).Host, new Uri(station.Running.Broker.Url).Host]);
    }

    [Fact]
    public void The_example_of_a_password_file_can_be_used_as_it_is() =>
        Assert.Equal(["viewer", "operator", "bench-1"], PasswordFile.Read(folder.Write("p.toml", PasswordFile.Example()), _ => { }).Keys);

    [Theory]
    [InlineData("viewer = \"12345678\"", "operator is missing")]
    [InlineData("viewer = \"12345678\"\noperator = \"short\"", "p.toml:3: the password of operator is too short")]
    [InlineData("viewer = \"12345678\"\noperator = \"opérateur\"", "ASCII only")]
    [InlineData("viewer = \"12345678\"\noperator = \"12345678\"", "same password")]
    [InlineData("viewer = \"12345678\"\noperator = \"abcdefgh\"\n[devices]\noperator = \"ijklmnop\"", "a device cannot be called operator")]
    [InlineData("viewer = \"12345678\"\noperator = \"abcdefgh\"\n[device]", "Did you mean devices?")]
    public void A_weak_or_mistyped_password_file_is_refused(string text, string complaint) =>
        Assert.Contains(complaint,
            Assert.Throws<InputException>(() => PasswordFile.Read(folder.Write("p.toml", $"version = 1\n{text}"), _ => { })).Message);
}
