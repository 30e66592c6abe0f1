using System;
using System.IO;
using NanoBioP.Core.Ports;

namespace NanoBioP.Esp32.Adapters;

/// <summary>Files on the littlefs partition. Each write closes its file, since only that makes it last.</summary>
internal sealed class FlashFiles(IConsole console) : IFlash
{
    private const string Drive = @"I:\";

    public byte[]? Read(string name)
    {
        try
        {
            return File.Exists(Drive + name) ? File.ReadAllBytes(Drive + name) : null;
        }
        catch (IOException error)
        {
            Report(name, error);
            return null;
        }
    }

    public bool Write(string name, byte[] data, int count) => Store(name, FileMode.Create, data, count);

    public bool Append(string name, byte[] data, int count) => Store(name, FileMode.Append, data, count);

    public void Delete(string name)
    {
        try
        {
            File.Delete(Drive + name);
        }
        catch (Exception error)
        {
            Report(name, error);
        }
    }

    private bool Store(string name, FileMode mode, byte[] data, int count)
    {
        try
        {
            using var file = new FileStream(Drive + name, mode, FileAccess.Write);
            file.Write(data, 0, count);
            return true;
        }
        catch (Exception error)
        {
            Report(name, error);
            return false;
        }
    }

    private void Report(string name, Exception error) => console.WriteLine("The flash failed on " + name + ": " + error.GetType().Name);
}
