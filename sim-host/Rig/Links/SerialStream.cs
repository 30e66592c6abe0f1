using System.IO.Ports;
using NanoBioP.Core.Ports;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Rig.Links;

/// <summary>A serial port, 8N1 without flow control. One that has been unplugged is silent.</summary>
internal sealed class SerialStream : IByteStream, IDisposable
{
    private const int WriteTimeoutMs = 5000;

    private readonly SerialPort port;

    public SerialStream(string name, int baud)
    {
        try
        {
            port = new SerialPort(name, baud) { WriteTimeout = WriteTimeoutMs };
            port.Open();
            port.DiscardInBuffer();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port?.Dispose();
            throw new InputException($"Cannot open the serial port \"{name}\": {problem.GetBaseException().Message.TrimEnd('.')}. "
                + "Name one such as /dev/ttyUSB0 or COM3 that no other program has open, or give tcp://HOST:PORT.");
        }
    }

    public bool Write(byte[] data, int count)
    {
        try
        {
            port.Write(data, 0, count);
            return true;
        }
        catch (Exception problem) when (problem is TimeoutException || IsUnplugged(problem))
        {
            return false;
        }
    }

    public int Read(byte[] buffer, int timeoutMs)
    {
        try
        {
            port.ReadTimeout = timeoutMs;
            return port.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception problem) when (IsUnplugged(problem))
        {
            Thread.Sleep(timeoutMs);
            return 0;
        }
    }

    public void Dispose() => port.Dispose();

    private static bool IsUnplugged(Exception problem) =>
        problem is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException;
}
