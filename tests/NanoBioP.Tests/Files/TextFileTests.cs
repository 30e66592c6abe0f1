using System.Text;
using NanoBioP.SimHost.Files;

namespace NanoBioP.Tests.Files;

public sealed class TextFileTests : IDisposable
{
    private const string Text = "# 20 °C, 5 µm\nduration_min = 10\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(65001, false, "\n")]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\r")]
    [InlineData(1201, true, "\n")]
    [InlineData(1201, false, "\r\n")]
    [InlineData(12000, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    [InlineData(1250, false, "\r")]
    public void Text_reads_the_same_however_it_was_saved(int codePage, bool mark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(folder["a"], [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.Replace("\n", lineEnd))]);

        Assert.Equal(Text, TextFile.Read(folder["a"]));
    }

    [Fact]
    public void What_cannot_be_read_is_named_with_the_reason()
    {
        File.WriteAllBytes(folder["binary"], [0x89, 0x50, 0, 0, 0, 13, 0, 0, 7, 1]);

        Assert.Contains("no such file", Assert.Throws<InputException>(() => TextFile.Read(folder["missing"])).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => TextFile.Read(folder.Root)).Message);
        Assert.Contains("not a text file", Assert.Throws<InputException>(() => TextFile.Read(folder["binary"])).Message);
        Assert.Contains("limit", Assert.Throws<InputException>(() => TextFile.Read(folder.Write("long", Text), maxBytes: 8)).Message);
    }
}
