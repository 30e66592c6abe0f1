using System.Collections;
using NanoBioP.Core.Drivers;
using NanoBioP.Core.Recipes;
using NanoBioP.Core.Sequencing;

namespace NanoBioP.Core.Safety;

/// <summary>The only way to a relay. It is told what is wanted, and switches on what every interlock permits.</summary>
internal sealed class Guard(Situation now, Board board, Relays relays, Ledger ledger, Trips trips, Alarms alarms)
{
    /// <summary>A brown-out resets an expander without a word, so its byte is written again this often.</summary>
    private const int RefreshMs = 10 * Units.Second;

    /// <summary>By then the heartbeat circuit has cut the relays' power.</summary>
    private const int PowerCutAfterMs = 5 * Units.Second;

    /// <summary>The last write to the relays failed.</summary>
    public bool InDoubt;

    /// <summary>The last <see cref="Drive"/> kept an output waiting.</summary>
    public bool IsHoldingBack;

    /// <summary>When the relays must be written again, by <see cref="Drive"/> or <see cref="Refresh"/>.</summary>
    public long RefreshDueMs;

    private readonly Switchboard _switchboard = new();
    private Interlock[][] _interlocksOf = [];

    // An exclusion only ever keeps an output from coming on, so one that has no other interlock need not ask again.
    private int _checkedWhileOn;
    private Settling? _settling;
    private long _bootMs = -1;

    /// <summary>How much longer the vessel must be still before supernatant may be drawn.</summary>
    public long SettlingWaitMs => _settling!.WaitMs(now.TimeMs);

    private long SureAtMs => RefreshDueMs - RefreshMs;

    public void Use(Recipe recipe)
    {
        if (_bootMs < 0)
        {
            _bootMs = now.TimeMs;
            RefreshDueMs = _bootMs + RefreshMs;
        }
        _settling = new Settling(_switchboard, ledger.Supernatants, recipe.SettleMs, _bootMs);
        var all = new ArrayList
        {
            new Exclusion(_switchboard, 1 << Output.Air, 1 << Output.Nitrogen),
            new Exclusion(_switchboard, 1 << Output.Acid, 1 << Output.Base),
            new Exclusion(_switchboard, 1 << Output.Heater, 1 << Output.Cooler),
            new Exclusion(_switchboard, ledger.Supernatants, Output.Stirrers | (1 << Output.Feed)),
            _settling,
            new Budget(ledger),
            new VolumeLimit(ledger),
        };
        foreach (int set in recipe.NeverTogether)
            all.Add(new Exclusion(_switchboard, set, set));
        Use((Interlock[])all.ToArray(typeof(Interlock)));
    }

    /// <summary>Books the time since the last step, during which the outputs stayed as they were.</summary>
    public void Account(long elapsedMs)
    {
        bool unpowered = InDoubt && board.HeartbeatPin != Board.NoPin && now.TimeMs - elapsedMs - SureAtMs > PowerCutAfterMs;
        ledger.Book(unpowered ? 0 : _switchboard.On, elapsedMs, !InDoubt);
    }

    /// <summary>Why this output could not come on now, or null. A pump's budget is checked with its dose.</summary>
    public string? Objection(int output)
    {
        foreach (Interlock interlock in _interlocksOf[output])
        {
            if (interlock is not Budget && interlock.AllowedMs(output, _switchboard.On, now.TimeMs) <= 0)
                return interlock.Reason;
        }
        return InDoubt ? "a relay expander does not answer" : trips.Objection(output);
    }

    /// <summary>Drives the relays, and returns how long they may stay so before a pump would pass a limit.</summary>
    public long Drive(int wanted, long nowMs)
    {
        wanted &= board.Outputs & ~trips.Barred;
        int asked = InDoubt ? 0 : wanted;
        int granted = asked & _switchboard.On & ~_checkedWhileOn;
        for (int output = 0, rest = asked & ~granted; rest != 0; output++, rest >>= 1)
        {
            if ((rest & 1) == 0 || AllowedMs(output, _switchboard.On, nowMs) <= 0)
                continue;
            granted |= 1 << output;
            _switchboard.On |= 1 << output;
        }

        bool refresh = nowMs >= RefreshDueMs;
        if (granted != now.Outputs || InDoubt || refresh)
            Write(granted, refresh, nowMs);
        IsHoldingBack = granted != wanted;
        return MsUntilLimit(granted, nowMs);
    }

    /// <summary>Writes the relays again as they are. False if that failed.</summary>
    public bool Refresh(long nowMs)
    {
        Write(now.Outputs, true, nowMs);
        return !InDoubt;
    }

    private void Use(Interlock[] interlocks)
    {
        _checkedWhileOn = 0;
        foreach (Interlock interlock in interlocks)
            _checkedWhileOn |= interlock is Exclusion ? 0 : interlock.Covers;

        _interlocksOf = new Interlock[board.Wires.Length][];
        for (int output = 0; output < _interlocksOf.Length; output++)
        {
            var covering = new ArrayList();
            foreach (Interlock interlock in interlocks)
            {
                if (Output.IsIn(output, interlock.Covers))
                    covering.Add(interlock);
            }
            _interlocksOf[output] = (Interlock[])covering.ToArray(typeof(Interlock));
        }
    }

    private long MsUntilLimit(int on, long nowMs)
    {
        long soonestMs = Interlock.ForEver;
        for (int output = Output.Feed, pumps = (on & _checkedWhileOn) >> Output.Feed; pumps != 0; output++, pumps >>= 1)
        {
            if ((pumps & 1) != 0 && AllowedMs(output, on, nowMs) is var allowedMs && allowedMs < soonestMs)
                soonestMs = allowedMs;
        }
        return soonestMs;
    }

    private long AllowedMs(int output, int on, long nowMs)
    {
        long leastMs = Interlock.ForEver;
        foreach (Interlock interlock in _interlocksOf[output])
        {
            if (interlock.AllowedMs(output, on, nowMs) is var allowedMs && allowedMs < leastMs)
                leastMs = allowedMs;
        }
        return leastMs;
    }

    // Until a write succeeds, whatever was on or was asked for counts as on.
    private void Write(int granted, bool refresh, long nowMs)
    {
        bool sure = relays.Drive(granted, refresh);
        if (sure)
            _switchboard.Confirm(granted, nowMs);
        if (sure || !InDoubt)
            RefreshDueMs = nowMs + RefreshMs;
        InDoubt = !sure;
        now.Outputs = _switchboard.On;
        alarms.Set(Alarm.RelayFault, 0, InDoubt);
    }
}
