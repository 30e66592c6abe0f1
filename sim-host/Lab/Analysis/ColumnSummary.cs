using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Lab.Analysis;

/// <summary>How a file is read, for whoever doubts it.</summary>
internal static class ColumnSummary
{
    public static Findings Analyse(DataFile file)
    {
        var findings = new Findings("Columns");
        var columns = file.Table.Columns.Select(column =>
        {
            double[] values = column.IsNumeric ? [.. column.Values.Where(double.IsFinite)] : [];
            double? Of(Func<double[], double> statistic) => values.Length > 0 ? Findings.Finite(statistic(values)) : null;

            string holds = column.IsNumeric ? "numbers"
                : column.IsClock ? "clock times"
                : column.IsDate ? "dates"
                : column.Count(CellKind.Text) > 0 ? "text"
                : "nothing";
            return new
            {
                column.Heading,
                column.Unit,
                Holds = holds,
                Numbers = values.Length,
                Min = Of(Enumerable.Min),
                Mean = Of(Enumerable.Average),
                Max = Of(Enumerable.Max),
            };
        }).ToList();

        findings.Add("rows", "", "Rows", "", file.Table.RowCount);
        findings.Details["columns"] = columns;
        findings.AddTable(["Heading", "Unit", "Holds", "Numbers", "Least", "Mean", "Greatest"], columns.Select(column =>
            new[] { column.Heading, column.Unit, column.Holds, $"{column.Numbers}", Findings.Show(column.Min), Findings.Show(column.Mean),
                Findings.Show(column.Max) }));
        return findings;
    }
}
