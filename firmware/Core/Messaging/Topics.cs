namespace NanoBioP.Core.Messaging;

internal static class Topics
{
    public const string Status = "status";
    public const string State = "state";
    public const string Recipe = "recipe";
    public const string Telemetry = "telemetry";
    public const string Event = "event";
    public const string Command = "command";
    public const string Reply = "reply";

    public const string Online = "online";
    public const string Offline = "offline";

    public static string Of(string device, string leaf) => "nanobiop/" + device + "/" + leaf;
}
