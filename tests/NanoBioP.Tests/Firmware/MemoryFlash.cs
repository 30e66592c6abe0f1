using System.Text;
using NanoBioP.Core.Ports;

namespace NanoBioP.Tests.Firmware;

internal sealed class MemoryFlash : IFlash
{
    public Dictionary<string, byte[]> Files { get; } = [];

    public int Writes { get; private set; }

    public bool IsBroken { get; set; }

    public void Put(string name, string text) => Files[name] = Encoding.UTF8.GetBytes(text);

    public byte[] Read(string name) => Files.GetValueOrDefault(name);

    public bool Write(string name, byte[] data, int count) => Store(name, data[..count]);

    public bool Append(string name, byte[] data, int count) => Store(name, [.. Read(name) ?? [], .. data[..count]]);

    public void Delete(string name)
    {
        Writes++;
        Files.Remove(name);
    }

    private bool Store(string name, byte[] bytes)
    {
        Writes++;
        if (!IsBroken)
            Files[name] = bytes;
        return !IsBroken;
    }
}
