namespace NanoBioP.SimHost.Files;

internal sealed record TableRow(int Line, Cell[] Cells)
{
    public Cell this[int column] => column < Cells.Length ? Cells[column] : Cell.Empty;

    public bool HasValue => Array.Exists(Cells, cell => cell.IsValue);
}

/// <summary>Tells the headings, and a row of units under them, from a title above and the data below.</summary>
internal static class HeadingRows
{
    /// <param name="top">The first rows of the file, without the empty ones.</param>
    public static (List<Column> Columns, int FirstDataRow) Find(List<TableRow> top, ColumnContext context)
    {
        int width = top.Max(row => row.Cells.Length);
        int[] holdingValues = [.. Enumerable.Range(0, width).Where(column => top.Exists(row => row[column].IsValue))];

        // Headings are words above numbers. Of neighbours that score the same, the lower is the heading and the upper a title.
        int[] scores = [.. top.Select(row => IsUnits(row) && row != top[0] ? 0 : holdingValues.Count(column => IsWord(row[column])))];
        int best = scores[..Math.Max(1, top.FindLastIndex(row => row.HasValue))].Max();
        if (best == 0)
            return ([.. Enumerable.Range(0, width).Select(column => new Column(context, column, "", ""))], 0);

        int at = Array.IndexOf(scores, best);
        for (int next = at + 1; next < top.Count - 1 && scores[next] > 0; next++)
            at = scores[next] == best && CountValues(top[next]) <= CountValues(top[at]) ? next : at;

        var units = at + 1 < top.Count && IsUnits(top[at + 1]) ? top[at + 1] : null;
        var above = at > 0 && top[at - 1].Line == top[at].Line - 1 ? top[at - 1] : null;
        var columns = top[at].Cells.Select((cell, column) =>
            new Column(context, column, cell.Text.Length > 0 ? cell.Text : above?[column].Text ?? "", units?[column].Text ?? ""));
        return ([.. columns], at + (units is null ? 1 : 2));
    }

    private static int CountValues(TableRow row) => row.Cells.Count(cell => cell.IsValue);

    private static bool IsWord(Cell cell) => cell.Kind == CellKind.Text;

    private static bool IsUnits(TableRow row) =>
        !row.HasValue && row.Cells.Count(cell => IsWord(cell) && Units.Recognise(cell.Text) is not null) * 2 > row.Cells.Count(IsWord);
}
