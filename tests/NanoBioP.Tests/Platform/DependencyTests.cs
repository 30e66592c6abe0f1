using System.Text.RegularExpressions;
using Mono.Cecil;
using NanoBioP.SimHost.Cli;

namespace NanoBioP.Tests.Platform;

public sealed class DependencyTests
{
    private const string Host = "NanoBioP.SimHost";

    [Fact]
    public void Core_needs_nothing_but_nanoFrameworks_core_library()
    {
        using ModuleDefinition core = Compiled.NanoCore();

        AssemblyNameReference only = Assert.Single(core.AssemblyReferences);

        Assert.Equal(("mscorlib", new Version(1, 17, 11, 0)), (only.Name, only.Version));
    }

    [Fact]
    public void The_firmware_has_no_conditional_compilation()
    {
        string[] sources = Directory.GetFiles(Repo.PathOf("firmware"), "*.cs", SearchOption.AllDirectories);

        Assert.NotEmpty(sources);
        Assert.DoesNotContain(sources, file => Regex.IsMatch(File.ReadAllText(file), @"^\s*#\s*if\b", RegexOptions.Multiline));
    }

    [Theory]
    [InlineData($"{Host}.Biology", "NanoBioP.Core")]
    [InlineData($"{Host}.Biology", $"{Host}.Chemistry")]
    [InlineData($"{Host}.Chemistry", "NanoBioP.Core")]
    [InlineData($"{Host}.Chemistry", $"{Host}.Biology")]
    [InlineData(Host, $"{Host}.Cli")]
    public void The_first_knows_nothing_of_the_second(string user, string used) => Assert.Empty(Uses(user, used));

    [Fact]
    public void A_dependency_that_exists_is_seen() => Assert.NotEmpty(Uses($"{Host}.Cli", $"{Host}.Files"));

    private static string[] Uses(string user, string used)
    {
        using ModuleDefinition host = Compiled.Read(typeof(App).Assembly.Location);
        return
        [
            .. from type in host.GetTypes()
               where IsIn(type, user) && !IsIn(type, used)
               from other in type.UsedTypes()
               where IsIn(other, used)
               select $"{type.FullName} uses {other.FullName}",
        ];
    }

    private static bool IsIn(TypeReference type, string space) => $"{type.Home()}.".StartsWith($"{space}.", StringComparison.Ordinal);
}
