using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Rig.Setup;

namespace NanoBioP.SimHost.Rig.Expectations;

/// <param name="Found">What happened, in words.</param>
internal sealed record Verdict(string Name, bool Met, string Found);

/// <summary>A scenario's [[expect]]: something that a run must show. One that the run gave no chance to test is not met.</summary>
internal abstract record Expectation
{
    public static Expectation Of(Section table, Board board) => (table.Has("column"), table.Has("alarm"), table.Has("no_alarm")) switch
    {
        (true, false, false) => LimitExpectation.Read(table),
        (false, true, false) => AlarmExpectation.Read(table, board),
        (false, false, true) => NoAlarmExpectation.Read(table, board),
        _ => throw table.Error(table.Keys.FirstOrDefault() ?? "column", "an [[expect]] needs exactly one of column, alarm and no_alarm."),
    };

    /// <summary>Starts watching a bench. The function returned gives the verdict on the run so far.</summary>
    public abstract Func<Verdict> Watch(Bench bench);
}
