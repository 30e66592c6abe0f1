using System.Text.Json;
using NanoBioP.SimHost.Cli;

namespace NanoBioP.Tests.Support;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Nanobiop(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public static async Task<Nanobiop> Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int code = await App.RunAsync(args, output, error);
        return new Nanobiop(code, output.ToString(), error.ToString());
    }
}
