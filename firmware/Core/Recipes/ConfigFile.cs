using NanoBioP.Core.Ports;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Recipes;

internal static class ConfigFile
{
    public static byte[] Read(IFlash flash, string name) =>
        flash.Read(name) ?? throw new BadInput(1, "the file is missing; copy it to the board's flash");
}
