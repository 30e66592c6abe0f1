using NanoBioP.Core.Ports;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Drivers;

internal enum EzoCommand { Done, Queued, Sent, Failed }

/// <summary>An Atlas Scientific EZO circuit in I2C mode: pH, ORP, DO or RTD.</summary>
internal sealed class Ezo(II2cBus bus, int address, bool compensates) : IProbeDriver
{
    private const int Success = 1;
    private const int Busy = 254;
    private const int ReadingMs = 900;
    private const int CommandMs = 1300;
    private const int PatienceMs = 3000;

    public EzoCommand Command;

    private readonly byte[] _read = [(byte)'R'];
    private readonly byte[] _readAt = Utf8.Encode("RT,00.0");
    private readonly byte[] _reply = new byte[16];
    private byte[]? _command;
    private int _tenths = -1;
    private long _dueMs;
    private bool _asked;

    /// <summary>Sends this in place of the next reading. <see cref="Command"/> tells how it went.</summary>
    public void Send(string command)
    {
        _command = Utf8.Encode(command);
        Command = EzoCommand.Queued;
    }

    public int Read(long nowMs, int temperature)
    {
        if (nowMs < _dueMs)
            return Poll.Nothing;

        int value = Poll.Nothing;
        if (_asked)
        {
            if (!bus.Read(address, _reply))
                return Fail(nowMs);
            if (_reply[0] == Busy && nowMs < _dueMs + PatienceMs)
                return Poll.Nothing;
            if (Command == EzoCommand.Sent)
                Command = _reply[0] == Success ? EzoCommand.Done : EzoCommand.Failed;
            else if (_reply[0] == Success)
                value = Parse(_reply);
        }

        Ask(nowMs, temperature);
        return value;
    }

    // Status, then a decimal number that ends in NUL, or in a comma where the DO circuit adds its saturation.
    private static int Parse(byte[] reply)
    {
        const int LongestNumber = 12;
        int start = reply[1] == '-' ? 2 : 1;
        int at = start;
        int value = 0;
        int next;
        for (int end = start + 5; (next = reply[at++]) >= '0' && next <= '9' && at <= end;)
            value = value * 10 + next - '0';
        if (next != '.' || at == start + 1)
            return Poll.Nothing;

        value *= 1000;
        int weight = 1000;
        while ((next = reply[at++]) >= '0' && next <= '9' && at <= LongestNumber)
            value += (next - '0') * (weight /= 10);
        return weight == 1000 || (next != 0 && next != ',') ? Poll.Nothing : start == 2 ? -value : value;
    }

    private void Ask(long nowMs, int temperature)
    {
        bool commanding = Command == EzoCommand.Queued;
        if (commanding)
            Command = EzoCommand.Sent;

        // The circuit forgets the temperature when it loses power, so every reading carries it.
        _asked = bus.Write(address, commanding ? _command! : compensates && temperature >= 0 ? ReadAt(temperature) : _read);
        _dueMs = nowMs + (commanding ? CommandMs : ReadingMs);
        if (!_asked)
            Fail(nowMs);
    }

    // Always four characters, 21.5 or 9.50, so that one buffer serves.
    private byte[] ReadAt(int temperature)
    {
        int tenths = (temperature + 50) / 100;
        if (tenths == _tenths)
            return _readAt;

        _tenths = tenths;
        bool warm = tenths >= 100;
        _readAt[3] = (byte)('0' + (warm ? tenths / 100 : tenths / 10));
        _readAt[4] = (byte)(warm ? '0' + tenths / 10 % 10 : '.');
        _readAt[5] = (byte)(warm ? '.' : '0' + tenths % 10);
        _readAt[6] = (byte)('0' + (warm ? tenths % 10 : 0));
        return _readAt;
    }

    private int Fail(long nowMs)
    {
        _asked = false;
        _dueMs = nowMs + Poll.RestMs;
        if (Command == EzoCommand.Sent)
            Command = EzoCommand.Failed;
        return Poll.Nothing;
    }
}
