using System.Text.RegularExpressions;

namespace NanoBioP.Tests;

public class DocsTests
{
    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_a_heading()
    {
        string[] pages = [Repo.PathOf("README.md"), .. Pages("docs"), .. Pages("boards")];
        var links = pages.SelectMany(
            page => Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)"),
            (page, link) => (Page: page, Target: link.Groups[1].Value, Anchor: link.Groups[2].Value)).ToList();

        Assert.InRange(links.Count, 100, int.MaxValue);
        Assert.Empty(links.Where(link => !Leads(link.Page, link.Target, link.Anchor)).Select(link => $"{link}").ToList());
    }

    private static string[] Pages(string folder) => Directory.GetFiles(Repo.PathOf(folder), "*.md", SearchOption.AllDirectories);

    private static bool Leads(string page, string target, string anchor)
    {
        string path = target == "" ? page : Path.Combine(Path.GetDirectoryName(page), target);
        return Path.Exists(path) && (anchor == "" || File.ReadLines(path).Any(line => line.StartsWith('#') && AnchorOf(line) == anchor));
    }

    private static string AnchorOf(string heading) => Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
