using System.Diagnostics;
using System.Text;
using NanoBioP.Core.Link;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Storage;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Rig.Links;

/// <summary>
/// The sim-host's end of hardware in the loop. It takes each of a board's frames once, in order, and repeats an answer that
/// was lost.
/// </summary>
/// <param name="patience">How long the board may stay silent. It has to cover a reboot.</param>
internal sealed class BoardLine(IByteStream stream, TimeSpan patience, CancellationToken cancel)
{
    private const int PollMs = 100, UsualFrameBytes = 256;

    private readonly FrameReader reader = new(stream, ushort.MaxValue);
    private readonly FrameWriter writer = new(stream);
    private readonly Packer answer = new(UsualFrameBytes), notice = new(UsualFrameBytes);
    private long answered = -1;

    public int DamagedFrames { get; private set; }

    /// <summary>
    /// Waits for a board that has just booted, and returns its profile. One that is still in an earlier run is told to reboot.
    /// </summary>
    public string AwaitHello()
    {
        for (var waited = Stopwatch.StartNew(); Receive(waited) != FrameKind.Hello;)
            End();
        if (reader.Content.Int() is var version and not FrameWriter.Version)
            throw new InputException(
                $"The board speaks version {version} of the link, and this nanobiop version {FrameWriter.Version}. Update the older.");
        return Encoding.UTF8.GetString(reader.Content.Bytes());
    }

    /// <summary>Answers the hello, which lets the board's controller start.</summary>
    public void Welcome()
    {
        answered = -1;
        Answer(_ => { });
    }

    /// <summary>The board's next calls, or null when it has rebooted.</summary>
    public Unpacker? NextCalls()
    {
        for (var waited = Stopwatch.StartNew(); ;)
        {
            var kind = Receive(waited);
            if (kind == FrameKind.Hello && answered > 0)
                return null;
            if (kind == FrameKind.Calls && reader.Number == answered + 1)
                return reader.Content;
            if (reader.Number == answered)
                writer.Send(answer);
        }
    }

    public void Answer(Action<Packer> pack)
    {
        FrameWriter.Begin(answer, FrameKind.Answer, ++answered);
        pack(answer);
        answer.Seal();
        writer.Send(answer);
    }

    /// <summary>Makes the board switch off and reboot.</summary>
    public void End() => Tell(FrameKind.End);

    private void Tell(FrameKind kind)
    {
        FrameWriter.Begin(notice, kind, 0);
        notice.Seal();
        writer.Send(notice);
    }

    private FrameKind Receive(Stopwatch waited)
    {
        while (waited.Elapsed < patience)
        {
            cancel.ThrowIfCancellationRequested();
            var reception = reader.Read(PollMs);
            if (reception == Reception.Whole && reader.Kind is FrameKind.Hello or FrameKind.Calls)
                return reader.Kind;
            if (reception == Reception.Damaged)
            {
                DamagedFrames++;
                Tell(FrameKind.Again);
            }
        }

        throw new TimeoutException($"nothing that could be used came from the board for {patience.TotalSeconds:0.#} s");
    }
}
