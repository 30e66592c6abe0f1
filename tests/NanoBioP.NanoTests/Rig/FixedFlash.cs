using System;
using NanoBioP.Core.Ports;

namespace NanoBioP.NanoTests.Rig;

/// <summary>A flash whose memory is all taken at the start, so that what is stored does not count as the controller's heap.</summary>
internal sealed class FixedFlash : IFlash
{
    private const int Slots = 24;
    private const int SlotBytes = 8192;

    public int Appends;

    private readonly byte[] _bytes = new byte[Slots * SlotBytes];
    private readonly int[] _lengths = new int[Slots];

    // Not string[]: nanoCLR crashes on an element of that which was never set.
    private readonly object[] _names = new object[Slots];

    public byte[] Read(string name)
    {
        int slot = Find(name);
        if (slot < 0)
            return null;
        byte[] file = new byte[_lengths[slot]];
        Array.Copy(_bytes, slot * SlotBytes, file, 0, file.Length);
        return file;
    }

    public bool Write(string name, byte[] data, int count) => Store(name, data, count, false);

    public bool Append(string name, byte[] data, int count)
    {
        Appends++;
        return Store(name, data, count, true);
    }

    public void Delete(string name)
    {
        if (Find(name) >= 0)
            _names[Find(name)] = null;
    }

    private bool Store(string name, byte[] data, int count, bool append)
    {
        int slot = Find(name);
        int start = append && slot >= 0 ? _lengths[slot] : 0;
        if (slot < 0)
            _names[slot = Find(null)] = name;
        if (start + count > SlotBytes)
            return false;
        Array.Copy(data, 0, _bytes, slot * SlotBytes + start, count);
        _lengths[slot] = start + count;
        return true;
    }

    private int Find(string name)
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            if ((string)_names[slot] == name)
                return slot;
        }
        return -1;
    }
}
