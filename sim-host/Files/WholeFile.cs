using System.Text;

namespace NanoBioP.SimHost.Files;

/// <summary>A file that appears whole or not at all: it is written under another name, and moved into place by <see cref="Commit"/>.</summary>
internal sealed class WholeFile : IDisposable
{
    private readonly string path;
    private readonly string temporaryPath;
    private readonly bool replace;
    private StreamWriter? writer;

    /// <param name="replace">Only for the program's own state. Results never replace a file.</param>
    public WholeFile(string path, bool replace = false)
    {
        this.path = Path.GetFullPath(path);
        this.replace = replace;
        temporaryPath = $"{this.path}.{Path.GetRandomFileName()[..8]}.partial";
        Directory.CreateDirectory(Path.GetDirectoryName(this.path)!);
        Stream = new FileStream(temporaryPath, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
    }

    public Stream Stream { get; }

    /// <summary>UTF-8 without a mark, with LF line ends on every system.</summary>
    public TextWriter Writer => writer ??= new StreamWriter(Stream, new UTF8Encoding(false), bufferSize: 1 << 14) { NewLine = "\n" };

    public static void Write(string path, string text, bool replace = false)
    {
        using var file = new WholeFile(path, replace);
        file.Writer.Write(text);
        file.Commit();
    }

    public void Commit()
    {
        writer?.Dispose();
        Stream.Dispose();
        File.Move(temporaryPath, path, replace);
    }

    /// <summary>Discards whatever was not committed.</summary>
    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(temporaryPath);
        }
    }
}
