using System.Collections;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Storage;

namespace NanoBioP.Core.Safety;

/// <summary>
/// An alarm is raised once, and stays listed until its cause has gone and it has been acknowledged.
/// Alarms only report: no interlock reads them, so acknowledging one cannot lift anything.
/// </summary>
internal sealed class Alarms(Journal journal, string[] outputNames)
{
    // By kind, a mask of subjects.
    private readonly int[] _active = new int[AlarmText.Kinds];
    private readonly int[] _listed = new int[AlarmText.Kinds];
    private readonly int[] _acknowledged = new int[AlarmText.Kinds];
    private readonly int[] _clearedOnce = new int[AlarmText.Kinds];
    private int _listedKinds;
    private AlarmState[]? _snapshot;

    /// <summary>For a cause that is over as soon as it has happened.</summary>
    public void Raise(Alarm alarm, int subject = 0) => List(alarm, subject);

    /// <summary>For a cause that lasts.</summary>
    public void Set(Alarm alarm, int subject, bool active)
    {
        int kind = (int)alarm;
        int bit = 1 << subject;
        if ((_active[kind] & bit) != 0 == active)
            return;

        _active[kind] ^= bit;
        if (active)
        {
            List(alarm, subject);
        }
        else if ((_clearedOnce[kind] & bit) == 0)
        {
            _clearedOnce[kind] |= bit;
            journal.Event("alarm_cleared", AlarmText.Name(alarm, subject, outputNames), Record.NoValue, "its cause has gone");
        }
        Tidy(kind);
    }

    /// <summary>Acknowledges the alarm of this name, or all of them for "". False if there is none of that name.</summary>
    public bool Acknowledge(string name)
    {
        bool found = name.Length == 0;
        for (int kind = 0, kinds = _listedKinds; kinds != 0; kind++, kinds >>= 1)
        {
            if ((kinds & 1) == 0)
                continue;
            for (int subject = 0, rest = _listed[kind]; rest != 0; subject++, rest >>= 1)
            {
                if ((rest & 1) != 0 && (name.Length == 0 || name == AlarmText.Name((Alarm)kind, subject, outputNames)))
                {
                    _acknowledged[kind] |= 1 << subject;
                    found = true;
                }
            }
            Tidy(kind);
        }
        journal.StateChanged = journal.Unsaved = true;
        return found;
    }

    public AlarmState[] Snapshot() => _snapshot ??= Describe();

    public void Save(Packer packer)
    {
        packer.Put(_listedKinds);
        for (int kind = 0, kinds = _listedKinds; kinds != 0; kind++, kinds >>= 1)
        {
            if ((kinds & 1) == 0)
                continue;
            packer.Put(_listed[kind]);
            packer.Put(_active[kind]);
            packer.Put(_acknowledged[kind]);
        }
    }

    public void Restore(Unpacker saved)
    {
        int kinds = saved.Int();
        int subjects = (1 << outputNames.Length) - 1;
        for (int kind = 0; kind < _listed.Length; kind++)
        {
            if (!Output.IsIn(kind, kinds))
                continue;
            _listed[kind] = saved.Int() & subjects;
            _active[kind] = saved.Int() & subjects;
            _acknowledged[kind] = saved.Int() & subjects;
            _listedKinds |= _listed[kind] == 0 ? 0 : 1 << kind;
        }
    }

    private void List(Alarm alarm, int subject)
    {
        if (Output.IsIn(subject, _listed[(int)alarm]))
            return;
        _listed[(int)alarm] |= 1 << subject;
        journal.Event("alarm", AlarmText.Name(alarm, subject, outputNames), Record.NoValue, AlarmText.Detail(alarm));
        Tidy((int)alarm);
    }

    private void Tidy(int kind)
    {
        _listed[kind] &= _active[kind] | ~_acknowledged[kind];
        _acknowledged[kind] &= _listed[kind];
        _clearedOnce[kind] &= _listed[kind];
        _listedKinds = _listed[kind] == 0 ? _listedKinds & ~(1 << kind) : _listedKinds | (1 << kind);
        _snapshot = null;
        journal.StateChanged = journal.Unsaved = true;
    }

    private AlarmState[] Describe()
    {
        var alarms = new ArrayList();
        for (int kind = 0, kinds = _listedKinds; kinds != 0; kind++, kinds >>= 1)
        {
            for (int subject = 0, rest = (kinds & 1) == 0 ? 0 : _listed[kind]; rest != 0; subject++, rest >>= 1)
            {
                if ((rest & 1) == 0)
                    continue;
                string name = AlarmText.Name((Alarm)kind, subject, outputNames);
                alarms.Add(new AlarmState(name, AlarmText.Detail((Alarm)kind), Output.IsIn(subject, _active[kind]),
                    Output.IsIn(subject, _acknowledged[kind])));
            }
        }
        return (AlarmState[])alarms.ToArray(typeof(AlarmState));
    }
}
