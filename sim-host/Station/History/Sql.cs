using Microsoft.Data.Sqlite;

namespace NanoBioP.SimHost.Station.History;

/// <summary>A connection that keeps its statements prepared. Values travel only as parameters, written $1, $2 and so on.</summary>
internal sealed class Sql : IDisposable
{
    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    public Sql(string path, SqliteOpenMode mode)
    {
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());
        connection.Open();
    }

    public bool IsInTransaction => SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0;

    /// <summary>Returns the number of rows changed.</summary>
    public int Run(string text, params ReadOnlySpan<object?> values) => Bind(text, values).ExecuteNonQuery();

    public long? Integer(string text, params ReadOnlySpan<object?> values) => Bind(text, values).ExecuteScalar() as long?;

    public string? Text(string text, params ReadOnlySpan<object?> values) => Bind(text, values).ExecuteScalar() as string;

    /// <summary>Rows are read as they are asked for, so a year's download takes no more memory than a minute's.</summary>
    public IEnumerable<T> Rows<T>(string text, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using var reader = Bind(text, values).ExecuteReader();
        while (reader.Read())
            yield return read(reader);
    }

    public void Dispose()
    {
        foreach (var command in prepared.Values)
            command.Dispose();
        connection.Dispose();
    }

    private SqliteCommand Bind(string text, ReadOnlySpan<object?> values)
    {
        if (!prepared.TryGetValue(text, out var command))
        {
            prepared[text] = command = new SqliteCommand(text, connection);
            for (int i = 1; i <= values.Length; i++)
                command.Parameters.Add(new SqliteParameter($"${i}", null));
        }

        for (int i = 0; i < values.Length; i++)
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        return command;
    }
}
