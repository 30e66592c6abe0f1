namespace NanoBioP.Core.Ports;

internal interface IConsole
{
    void WriteLine(string text);
}
