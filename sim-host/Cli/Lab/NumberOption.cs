using System.CommandLine;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Cli.Lab;

/// <summary>An option that takes a number within limits. The parser's own would read "2,5" as 25.</summary>
internal sealed class NumberOption : Option<double?>
{
    public NumberOption(string name, string unit, string description, double min, double max, double? fallback = null, bool whole = false)
        : base(name)
    {
        (HelpName, Description, Arity) = (unit, description, ArgumentArity.ExactlyOne);
        if (fallback is not null)
            DefaultValueFactory = _ => fallback;

        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (Parse(text) is { } value && value >= min && value <= max && (!whole || double.IsInteger(value)))
                return value;

            result.AddError($"{name} is '{text}', and must be a {(whole ? "whole " : "")}number from {min:0.######} to {max:0.######}.");
            return null;
        };
    }

    /// <summary>A decimal comma is taken, unless it could be a thousands comma.</summary>
    public static double? Parse(string text) =>
        Cell.Parse(text) is { Kind: CellKind.Plain or CellKind.DecimalPoint or CellKind.DecimalComma or CellKind.DoubtfulPoint, Unit: "" } cell
            ? cell.Value
            : null;
}
