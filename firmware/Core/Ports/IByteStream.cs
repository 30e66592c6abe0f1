namespace NanoBioP.Core.Ports;

/// <summary>A serial port or TCP connection, for traces and hardware in the loop.</summary>
internal interface IByteStream
{
    /// <summary>False when the bytes could not be sent.</summary>
    bool Write(byte[] data, int count);

    /// <summary>The number of bytes read, or 0 when none came in time.</summary>
    int Read(byte[] buffer, int timeoutMs);
}
