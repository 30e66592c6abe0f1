using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using NanoBioP.Core.Drivers;
using NanoBioP.Core.Ports;

namespace NanoBioP.Tests.Firmware;

public class EzoReplyTests
{
    private static readonly Gen<string> Digits = Gen.String[Gen.Char["0123456789"], 0, 8];

    [Theory]
    [InlineData("7.012", 7012)]
    [InlineData("-250.3", -250_300)]
    [InlineData("8.21,98.7", 8210)]
    [InlineData("-1023.000", -1_023_000)]
    [InlineData("1.23456", 1234)]
    [InlineData("7", Poll.Nothing)]
    [InlineData("7.", Poll.Nothing)]
    [InlineData("--7.0", Poll.Nothing)]
    [InlineData("123456.7", Poll.Nothing)]
    [InlineData("1.1111111111111", Poll.Nothing)]
    public void A_reply_is_read_in_thousandths(string text, int expected) => Assert.Equal(expected, Read(text));

    [Fact]
    public void Whatever_is_not_a_number_of_up_to_eleven_characters_is_dropped() =>
        Gen.Select(Gen.Bool, Digits, Digits, Gen.Int[0, 30], Gen.Char["0.-,/:\0\u00b5"]).Sample(
            (negative, whole, decimals, at, stray) =>
            {
                string text = $"{(negative ? "-" : "")}{whole}.{decimals}";
                text = at <= text.Length ? text.Insert(at, $"{stray}") : text;
                string number = Regex.Match(text + "\0", @"^-?[0-9]{1,5}\.[0-9]+(?=[,\0])").Value;
                int expected = number.Length is 0 or > 11 ? Poll.Nothing : (int)(decimal.Parse(number, CultureInfo.InvariantCulture) * 1000);
                Assert.Equal(expected, Read(text));
            },
            iter: 20_000);

    private static int Read(string text)
    {
        var ezo = new Ezo(new Circuit([1, .. Encoding.Latin1.GetBytes(text), .. new byte[16]]), 0x63, false);
        ezo.Read(0, Poll.Nothing);
        return ezo.Read(1000, Poll.Nothing);
    }

    private sealed class Circuit(byte[] reply) : II2cBus
    {
        public void Open(int sdaPin, int sclPin)
        {
        }

        public bool Write(int address, byte[] data) => true;

        public bool Read(int address, byte[] buffer) => reply.AsSpan(0, buffer.Length).TryCopyTo(buffer);
    }
}
