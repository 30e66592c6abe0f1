using CsCheck;
using NanoBioP.Core.Link;
using NanoBioP.Core.Storage;
using NanoBioP.SimHost.Rig.Traces;

namespace NanoBioP.Tests.Link;

public class FrameTests
{
    private static readonly Gen<byte[]> Payloads = Gen.OneOf(Gen.Byte, Gen.Byte[0xC0, 0xC0], Gen.Byte[0xDB, 0xDD]).Array[0, 700];

    [Fact]
    public void Any_bytes_come_through_whatever_noise_went_before() => Gen.Select(Payloads, Payloads).Sample(
        (noise, payload) => Assert.Equal(payload, Assert.Single(Whole([.. noise, .. Framed(payload)]))),
        seed: "0000000000001", iter: 500, threads: 1);

    [Fact]
    public void A_flipped_bit_or_a_lost_byte_costs_only_its_own_frame()
    {
        byte[] first = [1, 0xC0, 2, 0xDB, 3], second = [4, 5], frame = Framed(first);
        for (int at = 1; at < frame.Length - 1; at++)
        {
            Assert.Equal([second], Whole([.. frame[..at], .. frame[(at + 1)..], .. Framed(second)]));
            for (int bit = 0; bit < 8; bit++)
                Assert.Equal([second], Whole([.. frame[..at], (byte)(frame[at] ^ 1 << bit), .. frame[(at + 1)..], .. Framed(second)]));
        }
    }

    [Theory]
    [InlineData(0x55)]
    [InlineData(0xDB)]
    public void An_endless_frame_is_given_up_on(byte babble)
    {
        var line = new MemoryStream([.. Enumerable.Repeat(babble, 100_000)]);

        Assert.Equal(Reception.Damaged, new FrameReader(new FileBytes(line), 1000).Read(0));
        Assert.InRange(line.Position, 1000, 2500);
    }

    private static byte[] Framed(byte[] payload)
    {
        var line = new MemoryStream();
        var frame = new Packer(8);
        FrameWriter.Begin(frame, FrameKind.Calls, 7);
        frame.Put(payload, payload.Length);
        frame.Seal();
        new FrameWriter(new FileBytes(line)).Send(frame);
        return line.ToArray();
    }

    private static List<byte[]> Whole(byte[] line)
    {
        var reader = new FrameReader(new FileBytes(new MemoryStream(line)), 1000);
        List<byte[]> payloads = [];
        for (Reception reception; (reception = reader.Read(0)) != Reception.Silence;)
        {
            if (reception == Reception.Whole)
                payloads.Add(reader.Content.Bytes());
        }

        return payloads;
    }
}
