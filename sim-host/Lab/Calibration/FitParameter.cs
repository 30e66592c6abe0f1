using System.Globalization;
using NanoBioP.Core.Text;
using NanoBioP.SimHost.Biology;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Rig.Setup;

namespace NanoBioP.SimHost.Lab.Calibration;

/// <summary>A scenario value to estimate. The fit moves its logarithm, so it stays positive and all parameters are on one scale.</summary>
internal sealed record FitParameter(string Name, string Key, string Unit, double Start, double Max)
{
    /// <summary>The search stays within this factor of the start.</summary>
    public const double Reach = 50;

    /// <param name="text">NAME or NAME=START: a parameter of the model, a component of the starting sludge, or any key that --set
    /// takes.</param>
    public static FitParameter Parse(string text, Scenario scenario)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        string name = sides[0];
        var model = Models.Create(scenario.Plant.Parameters);
        string key = name.Contains('.') ? name : model.IndexOf(name) >= 0 ? $"sludge.{name}" : $"model.{name}";
        var declared = model.Parameters.All.FirstOrDefault(parameter => $"model.{parameter.Name}" == key);
        if (declared is null && key.StartsWith("model.", StringComparison.Ordinal))
        {
            string[] known = [.. model.Parameters.All.Select(parameter => parameter.Name),
                .. model.Components.Select(component => component.Name)];
            throw new InputException($"The model {model.Name} has no parameter \"{name}\". "
                + $"Did you mean {Spelling.Nearest(key["model.".Length..], known)}? "
                + $"See nanobiop batch --model {model.Name} --describe.");
        }

        string[] path = key.Split('.');
        double? start = sides.Length > 1 ? Cell.Finite(sides[1])
            : declared?.Value ?? path[..^1].Aggregate(scenario.Root, (table, part) => table.Table(part))
                .OptionalNumber(path[^1], double.MinValue);
        if (start is not > 0)
            throw new InputException($"{name} needs a starting value above zero. Give one as --parameter {name}=VALUE.");

        // A fraction that starts at its limit would look as if nothing depended on it.
        double max = declared?.Max ?? double.MaxValue;
        return new FitParameter(name, key, declared?.Unit ?? (path[0] == "sludge" ? "mg/L" : ""), Math.Min(start.Value, 0.9 * max), max);
    }

    public double ValueAt(double logRatio) => Math.Min(Max, Start * Math.Clamp(Math.Exp(logRatio), 1 / Reach, Reach));

    public string Assignment(double logRatio) => $"{Key}={ValueAt(logRatio).ToString("G6", CultureInfo.InvariantCulture)}";
}
