using NanoBioP.Core.Messaging;
using NanoBioP.Core.Storage;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Operation;

/// <summary>Answers commands, and remembers the ones carried out so that a repeat does nothing.</summary>
internal sealed class CommandDesk(Journal journal, Orders orders, Calibrator calibrator)
{
    private const int Remembered = 32;

    // Part of the payload's checksum is enough to tell a repeat from a reused id, and keeps checkpoints small.
    private const int PayloadBits = 13;

    public readonly Calibrator Calibrator = calibrator;

    private readonly int[] _ids = new int[Remembered];
    private readonly int[] _payloads = new int[Remembered];
    private int _count;

    public Reply Answer(Command command)
    {
        int payload = command.PayloadChecksum >> (32 - PayloadBits);
        for (int i = 0; i < _count && i < Remembered; i++)
        {
            if (_ids[i] == command.IdChecksum)
                return _payloads[i] == payload
                    ? new Reply(command.Id, null, true)
                    : new Reply(command.Id, "this id was used for another command; choose a new one", false);
        }

        try
        {
            if (command.Verb == Verb.Calibrate)
                Calibrator.Obey(command.Keys);
            else
                orders.Obey(command);
        }
        catch (BadInput refusal)
        {
            return new Reply(command.Id, refusal.Message, false);
        }

        _ids[_count % Remembered] = command.IdChecksum;
        _payloads[_count++ % Remembered] = payload;
        journal.Event("command", command.Keys.Text("do"), Record.NoValue, "id " + command.Id);
        journal.StateChanged = journal.Unsaved = true;
        return new Reply(command.Id, null, false);
    }

    public void Save(Packer packer)
    {
        packer.Put(_count);
        for (int i = 0; i < _count && i < Remembered; i++)
        {
            packer.Put(_ids[i]);
            packer.Put(_payloads[i]);
        }
        packer.Put(Calibrator.OpenProbe);
    }

    public void Restore(Unpacker saved)
    {
        _count = saved.Int();
        for (int i = 0; i < _count && i < Remembered; i++)
        {
            _ids[i] = saved.Int();
            _payloads[i] = saved.Int();
        }
        Calibrator.Reopen(saved.Int());
    }
}
