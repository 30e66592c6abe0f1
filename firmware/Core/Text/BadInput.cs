using System;

namespace NanoBioP.Core.Text;

/// <summary>A file or command that cannot be used. The message says what to do about it.</summary>
internal sealed class BadInput(int line, string message) : Exception(message)
{
    public readonly int Line = line;

    public string In(string file) => file + ":" + Decimals.Text(Line, 0) + ": " + Message;
}
