using System.Text.Json;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;

namespace NanoBioP.SimHost.Rig.Assurance;

/// <summary>Stands in for the broker, and checks what the firmware writes and says: flash wear, order, timing and alarms.</summary>
internal sealed class RecordWatch : IWatch, IBrokerLink
{
    private const int MostWritesADay = 600;
    private const int MostLogBytes = 128 * 1024;

    private readonly SafetyMonitor monitor;
    private readonly Queue<long> writesMs = [];
    private readonly Dictionary<string, (int Boot, int Seq)> delivered = [];
    private readonly HashSet<string> raised = [];
    private int writes;
    private long phaseEndsMs = -1;
    private bool flashHasFailed;

    public RecordWatch(SafetyMonitor monitor)
    {
        this.monitor = monitor;
        monitor.Bench.Connect(this, "watched");
        monitor.Bench.Logged += Hear;
    }

    public bool IsConnected => Attempts > 0;

    public int Attempts { get; private set; }

    public int Unconfirmed => 0;

    public void Observe(long elapsedMs)
    {
        var flash = monitor.Bench.Rack.Flash;
        flashHasFailed |= flash.IsFull;
        if (flash.Writes == writes)
            return;

        for (; writes < flash.Writes; writes++)
            writesMs.Enqueue(monitor.NowMs);
        while (writesMs.Peek() <= monitor.NowMs - Units.Day)
            writesMs.Dequeue();
        if (writesMs.Count > MostWritesADay)
            monitor.Report(5, $"the flash was written {writesMs.Count} times in a day");
        if (flash.Files.Where(file => file.Key.StartsWith("log-", StringComparison.Ordinal)).Sum(file => file.Value.Length) > MostLogBytes)
            monitor.Report(6, "the offline log outgrew 128 KB");
    }

    public string? Connect(string willTopic, string willText, string commandTopic, IMessageSink sink)
    {
        Attempts++;
        return null;
    }

    // A record may come again, but none may be missed out. No schedule is long enough to overflow the log, unless the flash fails.
    public bool Publish(string topic, byte[] payload, bool retain)
    {
        var json = new Utf8JsonReader(payload);
        if (retain || !json.Read() || !json.Read() || !json.ValueTextEquals("boot"))
            return true;

        int boot = json.Read() ? json.GetInt32() : 0;
        int seq = json.Read() && json.Read() ? json.GetInt32() : 0;
        var last = delivered.GetValueOrDefault(topic);
        if (seq > (boot == last.Boot ? last.Seq : 0) + 1 && boot >= last.Boot && !flashHasFailed)
            monitor.Report(6, $"{topic} went from record {last.Seq} of boot {last.Boot} to record {seq} of boot {boot}");
        if ((boot, seq).CompareTo(last) > 0)
            delivered[topic] = (boot, seq);
        return true;
    }

    private void Hear(Event happening)
    {
        switch (happening.Kind)
        {
            case "phase":
                if (happening.Detail == "timer" && phaseEndsMs >= 0 && Math.Abs(monitor.NowMs - phaseEndsMs) > Units.Second)
                    monitor.Report(7, $"the phase before {happening.Name} ended {(monitor.NowMs - phaseEndsMs) / 1000} s late");
                phaseEndsMs = monitor.NowMs + happening.Value * Units.Minute / 1000;
                break;
            case "mode" or "wait" or "decision":
                phaseEndsMs = -1;
                break;
            case "boot":
            case "command" when happening.Name == "acknowledge":
                raised.Clear();
                break;
            case "alarm" when !raised.Add(happening.Name):
                monitor.Report(8, $"{happening.Name} was raised again before it was acknowledged");
                break;
        }
    }
}
