using System.Xml.Linq;
using NanoBioP.SimHost.Rig.Expectations;

namespace NanoBioP.SimHost.Reports.Runs;

/// <summary>Verdicts in the XML that CI systems read.</summary>
internal static class JUnit
{
    public static string Of(string scenario, IReadOnlyList<Verdict> verdicts)
    {
        var cases = verdicts.Select(verdict => new XElement(
            "testcase",
            new XAttribute("classname", scenario),
            new XAttribute("name", verdict.Name),
            verdict.Met ? new XElement("system-out", verdict.Found) : new XElement("failure", new XAttribute("message", verdict.Found))));
        var suite = new XElement(
            "testsuite",
            new XAttribute("name", scenario),
            new XAttribute("tests", verdicts.Count),
            new XAttribute("failures", verdicts.Count(verdict => !verdict.Met)),
            new XAttribute("errors", 0),
            cases);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", suite).ToString().ReplaceLineEndings("\n")}\n";
    }
}
