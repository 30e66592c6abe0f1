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
        for (int kind = 0; kind < _listed.Length; kind++)
        {
            for (int subject = 0; _listed[kind] >> subject != 0; subject++)
            {
                if (Output.IsIn(subject, _listed[kind]) && (name.Length == 0 || name == AlarmText.Name((Alarm)kind, subject, outputNames)))
                {
                    _acknowledged[kind] |= 1 << subject;
                    found = true;
                }
            }
            Tidy(kind);
        }
        return found;
    }

    public AlarmState[] Snapshot() => _snapshot ??= Describe();

    public void Save(Packer packer)
    {
        int kinds = 0;
        for (int kind = 0; kind < _listed.Length; kind++)
            kinds |= _listed[kind] == 0 ? 0 : 1 << kind;
        packer.Put(kinds);
        for (int kind = 0; kinds >> kind != 0; kind++)
        {
            if (_listed[kind] == 0)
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
        _snapshot = null;
        journal.StateChanged = journal.Unsaved = true;
    }

    private AlarmState[] Describe()
    {
        var alarms = new ArrayList();
        for (int kind = 0; kind < _listed.Length; kind++)
        {
            for (int subject = 0; _listed[kind] >> subject != 0; subject++)
            {
                if (!Output.IsIn(subject, _listed[kind]))
                    continue;
                string name = AlarmText.Name((Alarm)kind, subject, outputNames);
                alarms.Add(new AlarmState(name, AlarmText.Detail((Alarm)kind), Output.IsIn(subject, _active[kind]),
                    Output.IsIn(subject, _acknowledged[kind])));
            }
        }
        return (AlarmState[])alarms.ToArray(typeof(AlarmState));
    }
}
