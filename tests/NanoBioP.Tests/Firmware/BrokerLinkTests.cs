using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Tests.Firmware;

public class BrokerLinkTests
{
    private readonly Desk _desk = new("");
    private readonly Settings _settings = new();
    private readonly FakeClient _client = new();
    private readonly BrokerLink _link;

    public BrokerLinkTests() => _link = new BrokerLink(_settings, _client, new Hardware(_desk, _desk, _desk, _desk, _desk.Flash, _desk));

    [Theory]
    [InlineData(nameof(FakeClient.JoinNetwork))]
    [InlineData(nameof(FakeClient.Connect))]
    [InlineData(nameof(FakeClient.Subscribe))]
    public void A_failed_attempt_closes_the_client_and_gives_a_reason_without_a_secret(string call)
    {
        _client.Refuses = call;
        Assert.Equal($"no {call}", Connect());
        Assert.False(_client.IsConnected || _link.IsConnected || Publish());

        _client.Throws = call;
        Assert.Equal("the broker is out of reach (IOException)", Connect());
        Assert.False(_client.IsConnected || _link.IsConnected || Publish());

        _client.Refuses = _client.Throws = null;
        Assert.Equal((null, true, 3), (Connect(), _link.IsConnected, _link.Attempts));
    }

    [Fact]
    public void A_late_receipt_does_not_confirm_the_next_connections_message()
    {
        Connect();
        Assert.True(Publish() && Publish());
        IReceipts old = _client.Receipts;
        old.Take(true);
        Assert.Equal(1, _link.Unconfirmed);

        Connect();
        Publish();
        old.Take(true);
        old.Take(false);

        Assert.Equal((1, true), (_link.Unconfirmed, _link.IsConnected));
    }

    [Fact]
    public void A_message_that_is_lost_or_cannot_be_queued_ends_the_connection()
    {
        Connect();
        Publish();
        _client.Receipts.Take(false);
        Assert.Equal((false, 1), (_link.IsConnected, _link.Unconfirmed));

        Connect();
        _client.Throws = nameof(FakeClient.Publish);
        Assert.False(Publish() || _link.IsConnected);
    }

    [Fact]
    public void TLS_waits_for_the_date_and_needs_its_certificate()
    {
        (_settings.Tls, _settings.CaFile) = (true, "ca.pem");
        Assert.Contains("needs the date", Connect());

        _desk.UtcSeconds = 1_800_000_000;
        Assert.Contains("ca_file", Connect());

        _desk.Flash.Put("ca.pem", "a certificate");
        Assert.Equal((null, "a certificate"), (Connect(), _client.Authority));
    }

    private string Connect() => _link.Connect("status", "offline", "command", _desk.Inbox);

    private bool Publish() => _link.Publish("state", [], false);
}
