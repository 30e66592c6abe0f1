using System.CommandLine;
using System.CommandLine.Parsing;
using NanoBioP.Core.Text;

namespace NanoBioP.SimHost.Cli;

/// <summary>Says what is wrong with a command line, and what was probably meant.</summary>
internal static class UsageError
{
    public static string Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string help = $"See nanobiop {string.Concat(PathTo(command).Select(name => name + " "))}--help.";
        string[] options = [.. command.Options.Select(option => option.Name)];

        string? word = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : null;
        if (word is not null && command.Subcommands.Count > 0 && !word.StartsWith('-'))
            return $"{Spelling.Unknown("verb", word, [.. command.Subcommands.Select(verb => verb.Name)])} {help}";
        if (parsed.Tokens.FirstOrDefault(token => token.Type != TokenType.Option && IsUnknownOption(token.Value, options)) is { } option)
            return $"{Spelling.Unknown("option", option.Value.Split('=')[0], options)} {help}";

        return $"{Plain(parsed.Errors[0].Message)} {help}";
    }

    private static bool IsUnknownOption(string word, string[] options) =>
        options.Length > 0 && word.Length > 2 && word.StartsWith("--", StringComparison.Ordinal) && !options.Contains(word);

    private static IEnumerable<string> PathTo(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? [.. PathTo(parent), command.Name] : [];

    // The parser names .NET's types.
    private static string Plain(string message) =>
        message.Split(" as expected type ") is [var what, var type]
            ? $"{what}. Give {(type.Contains("Int") ? "a whole number" : "a number, such as 1.5")}."
            : message;
}
