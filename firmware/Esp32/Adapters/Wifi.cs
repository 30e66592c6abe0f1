using System.Device.Wifi;
using System.Net.NetworkInformation;
using System.Threading;
using NanoBioP.Core.Recipes;

namespace NanoBioP.Esp32.Adapters;

/// <summary>WifiNetworkHelper is left alone because it writes its configuration to the flash at every attempt.</summary>
internal sealed class Wifi(Settings settings)
{
    private const int AddressWaitMs = 15_000;
    private const int PollMs = 250;

    private WifiAdapter? _adapter;

    /// <summary>Blocks until the board has an address. Returns null, or why it has none.</summary>
    public string? Join()
    {
        // Without [wifi] the runtime joins by itself, with what nanoff stored.
        if (Address() == null && settings.WifiSsid.Length > 0)
        {
            _adapter ??= WifiAdapter.FindAllAdapters()[0];
            _adapter.Disconnect();
            WifiConnectionStatus status = _adapter.Connect(settings.WifiSsid, WifiReconnectionKind.Automatic, settings.WifiPassword).ConnectionStatus;
            if (status != WifiConnectionStatus.Success)
                return status == WifiConnectionStatus.InvalidCredential ? "Wi-Fi refused the password" : "the Wi-Fi network is out of reach";
        }

        for (int waitedMs = 0; waitedMs < AddressWaitMs && Address() == null; waitedMs += PollMs)
            Thread.Sleep(PollMs);
        return Address() != null ? null : "the network gave the board no address";
    }

    /// <summary>Null while the board has none.</summary>
    public static string? Address()
    {
        foreach (NetworkInterface port in NetworkInterface.GetAllNetworkInterfaces())
        {
            if (port.NetworkInterfaceType != NetworkInterfaceType.WirelessAP && port.IPv4Address != "0.0.0.0")
                return port.IPv4Address;
        }
        return null;
    }
}
