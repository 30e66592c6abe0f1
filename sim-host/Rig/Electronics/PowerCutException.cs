namespace NanoBioP.SimHost.Rig.Electronics;

/// <summary>Ends the firmware in the middle of a step, as a power cut does.</summary>
internal sealed class PowerCutException(long offForMs) : Exception("The power was cut.")
{
    public long OffForMs => offForMs;
}
