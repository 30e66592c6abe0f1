namespace NanoBioP.Core.Ports;

internal interface IPower
{
    void Reboot();
}
