using System.Text;

namespace NanoBioP.SimHost.Reports.Runs;

/// <summary>Writes CSV rows of numbers and plain words. A run writes millions of cells, so none of them becomes a string.</summary>
internal sealed class NumberRows(Stream stream)
{
    private const int LongestRow = 4096;
    private const double Largest = 1e12;

    private static readonly double[] Scales = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

    private readonly byte[] row = new byte[LongestRow];
    private int length;

    public void WriteHeadings(IEnumerable<string> headings)
    {
        foreach (string heading in headings)
            Add(heading);
        EndRow();
    }

    public void Add(string word)
    {
        length += Encoding.UTF8.GetBytes(word, row.AsSpan(length));
        row[length++] = (byte)',';
    }

    /// <summary>Rounded, without trailing zeros. NaN is an empty cell.</summary>
    public void Add(double value, int places = 0)
    {
        if (Math.Abs(value) < Largest)
        {
            long digits = (long)Math.Round(Math.Abs(value) * Scales[places]);
            if (value < 0 && digits > 0)
                row[length++] = (byte)'-';
            for (; places > 0 && digits % 10 == 0; places--)
                digits /= 10;

            int start = length;
            for (int place = 0; digits > 0 || place <= places; place++, digits /= 10)
            {
                if (place == places && places > 0)
                    row[length++] = (byte)'.';
                row[length++] = (byte)('0' + digits % 10);
            }

            row.AsSpan(start..length).Reverse();
        }

        row[length++] = (byte)',';
    }

    public void EndRow()
    {
        row[length - 1] = (byte)'\n';
        stream.Write(row, 0, length);
        length = 0;
    }
}
