namespace NanoBioP.SimHost.Files;

/// <summary>Something the user gave us is wrong. The message names the file, the line and the cure.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    public static InputException At(string file, int line, string problem) => new($"{file}:{line}: {problem}");
}
