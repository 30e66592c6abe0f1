using System.Text;
using System.Text.Json;
using NanoBioP.Core;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Sequencing;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Electronics;

namespace NanoBioP.Tests.Firmware;

public class BoardProgramTests : IPower
{
    private const string Offline = "version = 1\ndevice = \"one\"\n", Online = Offline + "[mqtt]\nhost = \"broker\"\n";

    private readonly Bench _bench = new(Experiment.Load("kuba-a2", board: "kincony-kc868-a16"));
    private readonly FakeClient _client = new();

    private Rack Rack => _bench.Rack;

    [Fact]
    public void Without_a_broker_the_recipe_runs()
    {
        BoardProgram board = Boot(Offline);
        Run(board, null, seconds: 5);

        Assert.Null(board.Mqtt);
        Assert.Equal(Mode.Running, board.Controller.Situation.Mode);
        Assert.NotEqual(0, Rack.Relays.Commanded);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Online + "prot = 1883\n")]
    public void With_missing_or_broken_settings_it_stays_safe_and_says_why(string settings)
    {
        BoardProgram board = Boot(settings);
        Run(board, null, seconds: 5);

        Assert.Equal((Mode.Fault, 0), (board.Controller.Situation.Mode, Rack.Relays.Commanded));
        Assert.Contains("settings.toml", board.Controller.Problem);
    }

    [Fact]
    public void A_broken_recipe_is_reported_over_MQTT()
    {
        Rack.Flash.Put("recipe.toml", "version = 1\nnmae = 1\n");
        BoardProgram board = Boot(Online);
        Run(board, new BrokerLink(board.Mqtt, _client, Rack.Ports), seconds: 3);

        Assert.Contains(_client.Published, message => message.Topic == "nanobiop/one/state" && message.Text.Contains("recipe.toml:2"));
    }

    [Fact]
    public void A_command_from_the_broker_is_carried_out_and_answered()
    {
        BoardProgram board = Boot(Online);
        var link = new BrokerLink(board.Mqtt, _client, Rack.Ports);
        Run(board, link, seconds: 3);
        _client.Sink.Receive(Encoding.UTF8.GetBytes("""{"id":"7","do":"hold"}"""), false);
        Run(board, link, seconds: 3);

        Assert.Equal(Mode.Holding, board.Controller.Situation.Mode);
        Assert.Contains(("nanobiop/one/reply", """{"id":"7","ok":true}"""), _client.Published);
    }

    [Fact]
    public void A_recipe_is_read_before_the_control_step_takes_it()
    {
        var inbox = new Inbox(Rack.Clock, new Outbox()) { Board = _bench.Experiment.Board };
        inbox.Receive(JsonSerializer.SerializeToUtf8Bytes(new { id = "1", @do = "load_recipe", text = _bench.Experiment.RecipeText }), false);

        // Reading it now would need the board.
        Assert.Equal("kuba-a2", inbox.Take().RecipeFor(null).Name);
    }

    void IPower.Reboot() => Assert.Fail("The board rebooted.");

    private BoardProgram Boot(string settings)
    {
        if (settings is not null)
            Rack.Flash.Put("settings.toml", settings);
        Rack.PowerUp();
        return new BoardProgram(Rack.Ports, this, _ => throw new InvalidOperationException("This profile has no link."));
    }

    private void Run(BoardProgram board, BrokerLink link, int seconds)
    {
        for (long endMs = _bench.NowMs + (seconds * 1000); _bench.NowMs < endMs;)
        {
            int sleepMs = board.Control();
            Assert.InRange(sleepMs, 1, 1000);
            Rack.AdvanceTo(_bench.NowMs + sleepMs);
            if (link is null)
                continue;
            board.Connect(link);
            board.Publish(link);
            while (link.Unconfirmed > 0)
                _client.Receipts.Take(true);
        }
    }
}
