using NanoBioP.SimHost.Files;

namespace NanoBioP.Tests.Files;

public class TimeAxisTests
{
    private static readonly UsualLength HalfAnHourToADay = new(1800, 86_400);

    [Theory]
    [InlineData("time_s", "0|1800|5400")]
    [InlineData("Minutes", "0|30|90")]
    [InlineData("t [h]", "0|0.5|1.5")]
    [InlineData("Time", "0|30|90")]
    [InlineData("Time", "0|0.5|1.5")]
    [InlineData("Time", "0:00|0:30|1:30")]
    [InlineData("Time (mm:ss)", "0:00|30:00|90:00")]
    [InlineData("Clock", "23:00|23:30|00:30")]
    [InlineData("Clock", "12:00|12:30|1:30")]
    [InlineData("Clock", "11:00:00 PM|11:30:00 PM|12:30:00 AM")]
    [InlineData("Day fraction since midnight on", "0.958333333333|0.979166666667|0.020833333333")]
    [InlineData("Time", "45000.958333333333|45000.979166666667|45001.020833333333")]
    [InlineData("timestamp", "1750000000|1750001800|1750005400")]
    [InlineData("timestamp", "1750000000000|1750001800000|1750005400000")]
    [InlineData("When", "2025-03-30T00:30:00+01:00|2025-03-30T01:00:00+01:00|2025-03-30T03:00:00+02:00")]
    [InlineData("When", "01/02/2025 23:00|01/02/2025 23:30|02/02/2025 00:30")]
    [InlineData("When", "2/1/25 11:00 PM|2/1/25 11:30 PM|2/2/25 12:30 AM")]
    [InlineData("When", "31.01.2025 23:00|31.01.2025 23:30|01.02.2025 00:30")]
    [InlineData("When", "31 Jan 2025 23:00|31-Jan-2025 23:30|Feb 1 2025 00:30")]
    [InlineData("Date,Time", "2025-01-31,23:00|,23:30|2025-02-01,00:30")]
    public void Time_is_read_in_any_form(string heading, string cells)
    {
        var table = TableTests.Read($"{heading},Fill time (s)\n" + string.Concat(cells.Split('|').Select(cell => cell + ",7\n")));

        Assert.Equal([0, 1800, 5400], TimeAxis.Find(table, usual: HalfAnHourToADay).Seconds);
    }

    [Fact]
    public void A_unit_that_cannot_be_told_needs_the_flag()
    {
        var table = TableTests.Read("Time,x\n0,1\n0.6,2\n");

        Assert.Contains("--time-unit", Assert.Throws<InputException>(() => TimeAxis.Find(table, usual: HalfAnHourToADay)).Message);
        Assert.Equal([0, 2160], TimeAxis.Find(table, unit: "hours").Seconds);
    }

    [Fact]
    public void Dates_that_read_both_ways_need_the_flag()
    {
        const string Text = "Date,x\n01/02/2025,1\n01/03/2025,2\n";

        Assert.Contains("--dates", Assert.Throws<InputException>(() => TimeAxis.Find(TableTests.Read(Text))).Message);
        Assert.Equal([0, 86_400], TimeAxis.Find(TableTests.Read(Text, new TableOptions(DayFirst: false))).Seconds);
        Assert.Equal([0, 28 * 86_400], TimeAxis.Find(TableTests.Read(Text, new TableOptions(DayFirst: true))).Seconds);
    }
}
