using NanoBioP.Core.Link;
using NanoBioP.Core.Storage;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Rig.Traces;

/// <summary>Reads a trace boot by boot. What lies between whole frames, such as a boot loader's chatter, is passed over.</summary>
internal sealed class TraceReader(Stream file, string name)
{
    private readonly FrameReader frames = new(new FileBytes(file), ushort.MaxValue);
    private bool isAtBoot, isAtEnd;
    private long number;

    /// <summary>Whether the trace was closed, as run --trace does, and not cut off.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The frame that is being read.</summary>
    public Unpacker Calls => frames.Content;

    /// <summary>Moves to the next boot, if there is one.</summary>
    public bool NextBoot()
    {
        while (!isAtBoot && !isAtEnd)
            ReadFrame();
        if (isAtEnd)
            return false;

        (isAtBoot, number) = (false, 0);
        return Calls.Int() is var version and not FrameWriter.Version
            ? throw new InputException(
                $"{name} is version {version} of the format, and this nanobiop reads version {FrameWriter.Version}. Update nanobiop.")
            : true;
    }

    /// <summary>False at the end of this boot. Throws <see cref="InvalidDataException"/> where a frame is missing.</summary>
    public bool HasCall()
    {
        while (Calls.Left == 0 && !isAtBoot && !isAtEnd)
        {
            ReadFrame();
            if (!isAtBoot && !isAtEnd && frames.Number != ++number)
                throw new InvalidDataException($"frame {number} of the trace is damaged or missing");
        }

        return !isAtBoot && !isAtEnd;
    }

    /// <summary>The bytes of this frame from where so many were left up to where the reading is now.</summary>
    public ReadOnlySpan<byte> ReadSince(int left) =>
        frames.Frame.Bytes.AsSpan(frames.Frame.Length - Packer.ChecksumBytes - left, left - Calls.Left);

    private void ReadFrame()
    {
        Reception reception;
        while ((reception = frames.Read(timeoutMs: 0)) == Reception.Damaged)
            IsComplete = false;

        isAtEnd = reception == Reception.Silence;
        isAtBoot = !isAtEnd && frames.Kind == FrameKind.Boot;
        IsComplete = isAtEnd ? IsComplete : frames.Kind == FrameKind.End;
    }
}
