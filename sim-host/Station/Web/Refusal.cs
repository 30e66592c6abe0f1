namespace NanoBioP.SimHost.Station.Web;

/// <summary>Ends a request with this status and {"error": message}.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;
}
