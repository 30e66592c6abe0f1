using NanoBioP.Core.Ports;
using NanoBioP.Core.Storage;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Link;

internal enum Reception { Whole, Damaged, Silence }

/// <summary>Finds what a <see cref="FrameWriter"/> sent. The kind, number and content of a whole frame hold until the next read.</summary>
internal sealed class FrameReader(IByteStream stream, int longestBytes)
{
    private const int ChunkBytes = 256;

    public readonly ByteBuffer Frame = new(ChunkBytes);
    public FrameKind Kind;
    public long Number;
    public Unpacker Content = new([], 0, 0);

    private readonly byte[] _chunk = new byte[ChunkBytes];
    private int _at;
    private int _count;
    private int _seen;
    private bool _escaped;

    public Reception Read(int timeoutMs)
    {
        while (true)
        {
            if (_at == _count)
            {
                _at = 0;
                _count = stream.Read(_chunk, timeoutMs);
                if (_count == 0)
                    return Reception.Silence;
            }

            int next = _chunk[_at++];
            if (_seen == 0)
                Frame.Length = 0;
            if (next == FrameWriter.End ? _seen > 0 : ++_seen > 2 * longestBytes || Frame.Length > longestBytes)
                return Close();

            if (next != FrameWriter.End && next != FrameWriter.Escape)
                Frame.Add(_escaped ? Unescaped(next) : next);
            _escaped = next == FrameWriter.Escape;
        }
    }

    private static int Unescaped(int code) =>
        code == FrameWriter.EscapedEnd ? FrameWriter.End : code == FrameWriter.EscapedEscape ? FrameWriter.Escape : code;

    private Reception Close()
    {
        _seen = 0;
        _escaped = false;
        if (Unpacker.Open(Frame.Bytes, 0) is not { } content || content.NextBlock != Frame.Length)
            return Reception.Damaged;

        Kind = (FrameKind)content.Int();
        Number = content.Long();
        Content = content;
        return Reception.Whole;
    }
}
