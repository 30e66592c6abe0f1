using System.CommandLine;
using System.Net;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig.Links;
using NanoBioP.SimHost.Station;
using NanoBioP.SimHost.Station.Access;
using NanoBioP.SimHost.Station.Virtual;

namespace NanoBioP.SimHost.Cli;

internal static class ServeVerb
{
    private const string FirstScenario = "kuba-a2";

    public static Command Create(Terminal terminal)
    {
        Option<int?> port = new("--port")
        {
            Description = $"The dashboard's port; {Ports.Dashboard} unless told, and 0 for any.",
            HelpName = "N",
        };
        Option<string> data = new("--data")
        {
            Description = "The folder of the history.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "nanobiop-data",
        };
        Option<string[]> benches = new("--virtual")
        {
            Description = $"Run a virtual reactor; repeat for more. Unless told, one {FirstScenario}.",
            HelpName = "[NAME=]SCENARIO",
        };
        Option<bool> noBenches = new("--no-virtual") { Description = "Run no virtual reactor." };
        Option<double> speed = new("--speed")
        {
            Description = "How fast virtual reactors start out.",
            HelpName = "X",
            DefaultValueFactory = _ => VirtualDesign.UsualSpeed,
        };
        Option<int?> mqttPort = new("--mqtt-port")
        {
            Description = $"The port of the station's own broker; {Ports.Mqtt} unless told.",
            HelpName = "N",
        };
        Option<string> broker = new("--broker")
        {
            Description = "Use this broker instead: mqtt[s]://[USER[:PASSWORD]@]HOST[:PORT].",
            HelpName = "URL",
        };
        Option<string> authority = new("--broker-ca") { Description = "The certificate authority that signed it, as PEM.", HelpName = "FILE" };
        Option<string> listen = new("--listen")
        {
            Description = "0.0.0.0 opens both ports to the network.",
            HelpName = "ADDRESS",
            DefaultValueFactory = _ => "127.0.0.1",
        };
        Option<string> passwords = new("--passwords") { Description = "The logins; required beyond loopback.", HelpName = "FILE" };
        Option<string[]> hostNames = new("--host-name")
        {
            Description = "A further name by which browsers reach this computer.",
            HelpName = "NAME",
        };
        Option<bool> homeAssistant = new("--home-assistant") { Description = "Announce each reactor by Home Assistant's MQTT discovery." };
        Option<bool> json = new("--json") { Description = "Print the addresses as JSON." };

        Command command = new("serve", """
            Run the lab station: an MQTT broker, a history and a live dashboard.
            Example: nanobiop serve --virtual bench-1=kuba-a2 --virtual bench-2=kuba-ao
            """) { port, data, benches, noBenches, speed, mqttPort, broker, authority, listen, passwords, hostNames, homeAssistant, json };

        command.SetAction((parsed, cancel) =>
        {
            string[] scenarios = parsed.GetValue(benches) ?? [];
            string? url = parsed.GetValue(broker);
            Forbid(parsed.GetValue(noBenches) && scenarios.Length > 0, "--no-virtual and --virtual contradict each other. Leave one out.");
            Forbid(url is null && parsed.GetValue(authority) is not null, "--broker-ca needs --broker mqtts://HOST.");
            Forbid(url is not null && parsed.GetValue(mqttPort) is not null,
                "--mqtt-port is for the station's own broker. Put the port in --broker.");
            Forbid(parsed.GetValue(speed) is not (>= 1 and <= VirtualDesign.FastestSpeed),
                $"--speed must be from 1 to {VirtualDesign.FastestSpeed}.");
            Forbid(string.IsNullOrWhiteSpace(parsed.GetValue(data)), "--data is empty. Name a folder.");
            foreach (var option in new[] { port, mqttPort })
                Forbid(parsed.GetValue(option) is < IPEndPoint.MinPort or > IPEndPoint.MaxPort,
                    $"{option.Name} must be from 0 to {IPEndPoint.MaxPort}.");

            var designs = VirtualDesign.ReadAll(scenarios.Length > 0 || parsed.GetValue(noBenches) ? scenarios : [FirstScenario]);
            var options = new StationOptions(parsed.GetRequiredValue(data))
            {
                Listen = AddressIn(parsed.GetRequiredValue(listen)),
                Port = parsed.GetValue(port),
                MqttPort = parsed.GetValue(mqttPort),
                Broker = url is null ? null : BrokerAddress.Parse(url, parsed.GetValue(authority)),
                Passwords = parsed.GetValue(passwords) is { } path ? PasswordFile.Read(path, terminal.Warn) : null,
                HostNames = parsed.GetValue(hostNames) ?? [],
                Virtual = designs.ConvertAll(design => design with { Speed = parsed.GetValue(speed) }),
                HomeAssistant = parsed.GetValue(homeAssistant),
            };
            return ServeAsync(terminal, options, parsed.GetValue(json), cancel);
        });
        return command;
    }

    private static async Task<int> ServeAsync(Terminal terminal, StationOptions options, bool asJson, CancellationToken cancel)
    {
        await using var station = await LabStation.StartAsync(options, terminal.Warn, cancel);
        if (asJson)
        {
            terminal.WriteJson(new { Dashboard = station.Url, Broker = station.Broker.Url, History = station.Database.Path });
        }
        else
        {
            terminal.Out.WriteLine($"Dashboard  {station.Url}\nBroker     {station.Broker.Url}\nHistory    {station.Database.Path}");
            foreach (var design in options.Virtual)
                terminal.Out.WriteLine($"Virtual    {design.Name}: {design.ScenarioName} at {design.Speed} times real time");
            terminal.Error.WriteLine("Press Ctrl+C to stop.");
        }

        await terminal.Out.FlushAsync(CancellationToken.None);
        await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Success;
    }

    private static IPAddress AddressIn(string text) =>
        text == "localhost" ? IPAddress.Loopback
        : IPAddress.TryParse(text, out var address) && (text.Contains(':') || text.Count('.') == 3) ? address
        : throw new InputException($"--listen takes an address of this computer, such as 127.0.0.1, or 0.0.0.0 for all of them; not \"{text}\".");

    private static void Forbid(bool isWrong, string message)
    {
        if (isWrong)
            throw new InputException(message);
    }
}
