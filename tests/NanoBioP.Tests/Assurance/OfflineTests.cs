using NanoBioP.Core.Recipes;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Faults;
using NanoBioP.Tests.Firmware;

namespace NanoBioP.Tests.Assurance;

public class OfflineTests
{
    [Theory]
    [InlineData("kuba-a2")]
    [InlineData("kuba-ao")]
    public void Two_days_of_noisy_readings_and_estimates_fit_the_log(string scenario)
    {
        var bench = new Bench(Experiment.Load(scenario, ["probes.vary=true"]));
        var broker = new FakeBroker();
        int events = 0;
        bench.Logged += _ => events++;
        bench.Connect(broker, "desk");
        bench.Faults.Add(new Fault(FaultKind.BrokerLost) { ForMs = 48 * Units.Hour });

        bench.RunFor(48 * Units.Hour - Units.Minute);
        int bytes = bench.Rack.Flash.Files.Where(file => file.Key.StartsWith("log-", StringComparison.Ordinal)).Sum(file => file.Value.Length);
        Assert.InRange(bytes, 1, 128 * 1024);
        Assert.InRange(bench.Rack.Flash.Writes, 1, 2 * 600);

        bench.RunFor(3 * Units.Minute);
        Assert.Equal(Enumerable.Range(0, 48 * 60),
            broker.On("telemetry").Take(48 * 60).Select(record => record.GetProperty("time_s").GetInt32() / 60));
        Assert.Equal(Enumerable.Range(1, events), broker.On("event").Select(record => record.GetProperty("seq").GetInt32()));
    }
}
