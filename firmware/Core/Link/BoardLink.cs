using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Link;

/// <summary>The link that a board's profile asks for.</summary>
internal sealed class BoardLink
{
    public readonly LinkSettings Settings;

    private readonly Hardware _real;
    private readonly byte[] _profile;
    private readonly RealRelays _relays;

    private BoardLink(Hardware real, Board board, byte[] profile)
    {
        Settings = board.Link!;
        _real = real;
        _profile = profile;
        _relays = new RealRelays(board, real);
    }

    /// <summary>Null when the profile has no [link]. Otherwise every relay is off on return, before any port or network is opened.</summary>
    public static BoardLink? Find(Hardware real)
    {
        try
        {
            byte[] profile = ConfigFile.Read(real.Flash, BoardReader.FileName);
            Board board = BoardReader.Read(profile);
            return board.Link == null ? null : new BoardLink(real, board, profile);
        }
        catch (BadInput)
        {
            // The controller will find the same, and say so.
            return null;
        }
    }

    /// <summary>
    /// In hardware in the loop, making the controller then waits for the sim-host. Its flash, commands and messages are the sim-host's too,
    /// so that a simulated run leaves no mark on the board's budgets or on its history at the broker.
    /// </summary>
    public ILinkedPorts Open(IByteStream stream, ICommandSource commands, IOutbox outbox) => Settings.IsHardwareInTheLoop
        ? new RemotePorts(new HostLine(stream, _profile, _relays))
        : new TracedPorts(_real, commands, outbox, stream);
}
