using NanoBioP.Core.Text;

namespace NanoBioP.Core.Recipes;

internal sealed class ModelSettings
{
    public static ModelSettings Read(Table? model, string[] outputNames) => new();
}
