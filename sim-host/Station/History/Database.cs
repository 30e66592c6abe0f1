using Microsoft.Data.Sqlite;
using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Station.History;

/// <summary>The history file: one writer at a time, each write a transaction, and any number of readers.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "history.db";

    private readonly SemaphoreSlim turn = new(1);
    private readonly FileStream folderLock;
    private readonly Sql writer;

    public Database(string folder)
    {
        Directory.CreateDirectory(folder);
        Path = System.IO.Path.GetFullPath(FileName, System.IO.Path.GetFullPath(folder));
        folderLock = Lock(folder);
        try
        {
            writer = new Sql(Path, SqliteOpenMode.ReadWriteCreate);
            Schema.Prepare(writer, Path);
            StationId = writer.Text("SELECT id FROM station")!;
        }
        catch (Exception problem) when (problem is SqliteException or InputException)
        {
            Dispose();
            throw problem is SqliteException refusal ? new InputException(Explain(refusal)) : problem;
        }
    }

    /// <summary>A write was undone, so whatever remembers the file's contents must look again.</summary>
    public event Action? RolledBack;

    public string Path { get; }

    /// <summary>Made with the file. It names this station's session on another broker.</summary>
    public string StationId { get; }

    public Sql OpenReader() => new(Path, SqliteOpenMode.ReadOnly);

    /// <summary>Throws <see cref="IOException"/>, in plain words, if the file cannot be read.</summary>
    public T Read<T>(Func<Sql, T> read)
    {
        try
        {
            using var sql = OpenReader();
            return read(sql);
        }
        catch (SqliteException problem)
        {
            throw new IOException(Explain(problem), problem);
        }
    }

    /// <summary>Throws <see cref="IOException"/>, in plain words, if the file cannot take it.</summary>
    public async Task<T> WriteAsync<T>(Func<Sql, T> write)
    {
        await turn.WaitAsync();
        try
        {
            writer.Run("BEGIN IMMEDIATE");
            T result = write(writer);
            writer.Run("COMMIT");
            return result;
        }
        catch (Exception problem)
        {
            if (writer.IsInTransaction)
                writer.Run("ROLLBACK");
            RolledBack?.Invoke();
            if (problem is SqliteException refusal)
                throw new IOException(Explain(refusal), refusal);
            throw;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        turn.Wait();
        writer?.Dispose();
        folderLock.Dispose();
    }

    private static FileStream Lock(string folder)
    {
        string path = System.IO.Path.Combine(folder, "station.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException($"Another station is using {folder}. Stop it, or choose another folder with --data.");
        }
    }

    private string Explain(SqliteException problem) => problem.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_FULL => $"The disk that holds {Path} is full. Free some space, and recording goes on by itself.",
        SQLitePCL.raw.SQLITE_NOTADB or SQLitePCL.raw.SQLITE_CORRUPT =>
            $"{Path} is damaged or is no database. Move it away to start a new history.",
        _ => $"{Path} cannot be used. Check that its disk has room and is writable. {problem.Message}",
    };
}
