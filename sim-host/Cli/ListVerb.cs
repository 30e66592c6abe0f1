using System.CommandLine;
using NanoBioP.SimHost.Rig;
using NanoBioP.SimHost.Rig.Setup;

namespace NanoBioP.SimHost.Cli;

internal static class ListVerb
{
    public static Command Create(Terminal terminal)
    {
        Option<bool> json = new("--json") { Description = "Print the lists as JSON." };
        Command command = new("list", """
            List the built-in scenarios, recipes and boards.
            Example: nanobiop list
            """) { json };

        command.SetAction(parsed =>
        {
            var scenarios = Describe(BuiltIns.Scenarios, file => Scenario.Load(file).Description);
            var recipes = Describe(BuiltIns.Recipes, file => FirmwareFiles.ReadRecipe(file).Description);
            var boards = Describe(BuiltIns.Boards, file => FirmwareFiles.ReadBoard(file).Description);
            if (parsed.GetValue(json))
            {
                terminal.WriteJson(new { scenarios, recipes, boards });
                return ExitCode.Success;
            }

            foreach (var (heading, entries) in new[] { ("Scenario", scenarios), ("Recipe", recipes), ("Board", boards) })
                terminal.WriteTable([heading, ""], entries.Select(entry => new[] { entry.Name, entry.Description }));
            terminal.Out.WriteLine("Run a scenario with nanobiop run NAME, or copy any of these out to edit with nanobiop new NAME.");
            return ExitCode.Success;
        });
        return command;
    }

    private static Entry[] Describe(Catalogue catalogue, Func<SourceFile, string> description) =>
        [.. catalogue.Names.Select(name => new Entry(name, description(catalogue.Open(name))))];

    private sealed record Entry(string Name, string Description);
}
