using System.Buffers.Binary;
using NanoBioP.SimHost.Rig.Electronics;

namespace NanoBioP.SimHost.Rig.Chips;

/// <summary>The ADS1115 converter in single-shot mode.</summary>
internal sealed class Ads1115Chip(WorldClock clock) : Chip
{
    private const int ResultRegister = 0, ConfigRegister = 1;
    private const int StartOrReady = 0x8000, PowerUpConfig = 0x0583;
    private const double SupplyV = 3.3;

    private static readonly double[] RangesV = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];
    private static readonly int[] SamplesPerSecond = [8, 16, 32, 64, 128, 250, 475, 860];
    private static readonly (int Plus, int Minus)[] Pairs = [(0, 1), (0, 3), (1, 3), (2, 3)];

    private int pointer, config;
    private short result;
    private bool converting;
    private long readyAtMs;

    /// <summary>The voltage on each input. One with nothing on it is grounded.</summary>
    public Func<double>?[] Inputs { get; } = new Func<double>?[4];

    public override void PowerUp() => (pointer, config, result, converting) = (ResultRegister, PowerUpConfig, 0, false);

    public override void Write(ReadOnlySpan<byte> data)
    {
        pointer = data[0] & 3;
        if (pointer != ConfigRegister || data.Length < 3)
            return;

        int written = BinaryPrimitives.ReadUInt16BigEndian(data[1..]);
        config = written & ~StartOrReady;
        if ((written & StartOrReady) != 0)
            (converting, readyAtMs) = (true, clock.WorldMs + 1 + 1000 / SamplesPerSecond[config >> 5 & 7]);
    }

    public override void Read(Span<byte> buffer)
    {
        if (converting && clock.WorldMs >= readyAtMs && Health != ChipHealth.Busy)
            (converting, result) = (false, Convert());

        int register = pointer == ResultRegister ? result : converting ? config : config | StartOrReady;

        // The chip sends no checksum. A disturbed transfer shows as a data line that nobody pulls down.
        BinaryPrimitives.WriteUInt16BigEndian(buffer, Health == ChipHealth.Garbled ? ushort.MaxValue : (ushort)register);
    }

    private short Convert()
    {
        int selected = config >> 12 & 7;
        double volts = selected >= Pairs.Length ? Volts(selected - Pairs.Length) : Volts(Pairs[selected].Plus) - Volts(Pairs[selected].Minus);
        return (short)Math.Clamp(Math.Round(volts / RangesV[config >> 9 & 7] * -short.MinValue), short.MinValue, short.MaxValue);
    }

    private double Volts(int input) => Math.Clamp(Inputs[input]?.Invoke() ?? 0, 0, SupplyV);
}
