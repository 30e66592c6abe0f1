namespace NanoBioP.SimHost.Files;

/// <summary>Opens a file that a user named, or says plainly why it cannot be read.</summary>
internal static class InputFile
{
    public const long Megabyte = 1 << 20;

    /// <summary>A stream that can seek, even when the path is a pipe. Others may go on writing to the file, as a logger does.</summary>
    public static Stream Open(string path, long maxBytes)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("The file name is empty.");
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file in it.");
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file. Check the name, and the folder you are in.");

        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (file.CanSeek && file.Length > 0 && file.Length <= maxBytes)
            return file;

        using (file)
            return file.CanSeek && file.Length > maxBytes ? throw TooLarge(path, maxBytes) : Buffer(file, path, maxBytes);
    }

    private static MemoryStream Buffer(Stream source, string path, long maxBytes)
    {
        var copy = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = source.Read(block)) > 0;)
        {
            if (copy.Length + count > maxBytes)
                throw TooLarge(path, maxBytes);
            copy.Write(block, 0, count);
        }

        copy.Position = 0;
        return copy;
    }

    private static InputException TooLarge(string path, long maxBytes) =>
        new($"{path} is larger than the limit of {maxBytes / (double)Megabyte:0.###} MB. Check that it is the right file, or split it.");
}
