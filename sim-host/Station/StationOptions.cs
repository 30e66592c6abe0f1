using System.Net;
using NanoBioP.SimHost.Rig.Links;
using NanoBioP.SimHost.Station.Virtual;

namespace NanoBioP.SimHost.Station;

internal sealed record StationOptions(string DataFolder)
{
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>Null for the usual one, and 0 for any that is free.</summary>
    public int? Port { get; init; }

    public int? MqttPort { get; init; }

    /// <summary>Null for the station's own.</summary>
    public BrokerAddress? Broker { get; init; }

    /// <summary>By login name.</summary>
    public IReadOnlyDictionary<string, string>? Passwords { get; init; }

    /// <summary>Further names under which the dashboard may be reached.</summary>
    public IReadOnlyList<string> HostNames { get; init; } = [];

    public IReadOnlyList<VirtualDesign> Virtual { get; init; } = [];

    public bool HomeAssistant { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
