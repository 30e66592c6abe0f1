using System.CommandLine;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig.Links;

namespace NanoBioP.SimHost.Cli;

/// <summary>How hil and capture reach a board.</summary>
internal sealed class LinkOptions
{
    public Option<string> Link { get; } = new("--link")
    {
        Description = "A serial port, such as /dev/ttyUSB0 or COM3, or tcp://HOST:PORT.",
        HelpName = "PORT",
        Required = true,
    };

    public Option<int> Baud { get; } = new("--baud")
    {
        Description = "As in the board's profile.",
        HelpName = "N",
        DefaultValueFactory = _ => LinkSettings.UsualBaud,
    };

    public IDisposable Open(ParseResult parsed, out IByteStream stream)
    {
        string link = parsed.GetRequiredValue(Link);
        if (link.StartsWith("tcp:", StringComparison.OrdinalIgnoreCase))
        {
            stream = Uri.TryCreate(link, UriKind.Absolute, out var uri) && uri is { Host.Length: > 0, Port: > 0 }
                ? new TcpStream(uri.IdnHost, uri.Port)
                : throw new InputException(
                    $"--link {link} is not an address. Write tcp://HOST:PORT, with the tcp_port of the board's profile.");
        }
        else
        {
            stream = parsed.GetValue(Baud) is > 0 and int baud
                ? new SerialStream(link, baud)
                : throw new InputException($"--baud must be above 0, such as {LinkSettings.UsualBaud}.");
        }

        return (IDisposable)stream;
    }
}
