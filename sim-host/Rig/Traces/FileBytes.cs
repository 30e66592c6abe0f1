using NanoBioP.Core.Ports;

namespace NanoBioP.SimHost.Rig.Traces;

/// <summary>A file in place of a serial port. It falls silent at its end.</summary>
internal sealed class FileBytes(Stream file) : IByteStream
{
    public bool Write(byte[] data, int count)
    {
        file.Write(data, 0, count);
        return true;
    }

    public int Read(byte[] buffer, int timeoutMs) => file.Read(buffer);
}
