using System;
using System.IO.Ports;
using System.Threading;
using nanoFramework.Hardware.Esp32;
using NanoBioP.Core.Ports;

namespace NanoBioP.Esp32.Adapters;

/// <summary>A second UART, since the USB port belongs to the runtime's console and debugger.</summary>
internal sealed class SerialStream : IByteStream
{
    private const int BufferBytes = 2048;
    private const int WriteWaitMs = 500;
    private const int PollMs = 10;

    private readonly SerialPort _port;

    public SerialStream(int txPin, int rxPin, int baud)
    {
        Configuration.SetPinFunction(txPin, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(rxPin, DeviceFunction.COM2_RX);
        _port = new SerialPort("COM2", baud) { ReadBufferSize = BufferBytes, WriteTimeout = WriteWaitMs };
        _port.Open();
    }

    public bool Write(byte[] data, int count)
    {
        try
        {
            _port.Write(data, 0, count);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }

    // SerialPort.Read waits for the whole count, so it is asked only for what has come.
    public int Read(byte[] buffer, int timeoutMs)
    {
        for (int waitedMs = 0; _port.BytesToRead == 0 && waitedMs < timeoutMs; waitedMs += PollMs)
            Thread.Sleep(PollMs);
        int waiting = _port.BytesToRead;
        return waiting == 0 ? 0 : _port.Read(buffer, 0, waiting < buffer.Length ? waiting : buffer.Length);
    }
}
