using System.Text;
using NanoBioP.SimHost.Rig.Electronics;

namespace NanoBioP.Tests.Firmware;

internal static class FlashText
{
    public static void Put(this Flash flash, string name, string text) => flash.Files[name] = Encoding.UTF8.GetBytes(text);
}
