using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace NanoBioP.SimHost.Station.Web;

/// <summary>Serves the files of Station/Page, which travel inside the program.</summary>
internal static class Assets
{
    private const string Prefix = "station/";

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".css"] = "text/css",
        [".js"] = "text/javascript",
        [".svg"] = "image/svg+xml",
    };

    public static void Map(IEndpointRouteBuilder routes)
    {
        var assembly = typeof(Assets).Assembly;
        foreach (string resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            // MSBuild names a resource with the separator of the machine that built it.
            string path = resource[Prefix.Length..].Replace('\\', '/');
            string mediaType = $"{MediaTypes[Path.GetExtension(path)]}; charset=utf-8";
            routes.MapGet(path == "index.html" ? "/" : $"/{path}", () => Results.Stream(assembly.GetManifestResourceStream(resource)!, mediaType))
                .WithMetadata(Audience.Anyone);
        }
    }
}
