using System.Diagnostics.CodeAnalysis;
using NanoBioP.Core.Messaging;

namespace NanoBioP.SimHost.Station.Messages;

/// <summary>A topic of the form nanobiop/DEVICE/LEAF.</summary>
internal sealed record Topic(string Device, string Leaf)
{
    public const string Root = "nanobiop/";
    public const string Status = Topics.Status, State = Topics.State, Recipe = Topics.Recipe, Telemetry = Topics.Telemetry;
    public const string Event = Topics.Event, Command = Topics.Command, Reply = Topics.Reply;

    // The bench around a virtual reactor, which its firmware knows nothing of.
    public const string Simulation = "simulation", SimulationCommand = "simulation_command", Truth = "truth";

    private const int LongestName = 64;

    public bool IsCommand => Leaf is Command or SimulationCommand;

    public static bool TryParse(string? text, [NotNullWhen(true)] out Topic? topic)
    {
        topic = text?.Split('/') is ["nanobiop", var device, var leaf] && IsDeviceName(device) ? new Topic(device, leaf) : null;
        return topic is not null;
    }

    /// <summary>Any short text that can be one level of a topic and one segment of a URL.</summary>
    public static bool IsDeviceName(string name) =>
        name is { Length: > 0 and <= LongestName } and not ("." or "..") && !name.Any(c => char.IsControl(c) || c is '/' or '+' or '#');

    public override string ToString() => Topics.Of(Device, Leaf);
}
