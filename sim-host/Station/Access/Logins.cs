using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace NanoBioP.SimHost.Station.Access;

/// <summary>Checks passwords, for the dashboard and the broker alike.</summary>
/// <param name="passwords">By login name. Null lets everyone in, which is allowed only on loopback.</param>
internal sealed class Logins(IReadOnlyDictionary<string, string>? passwords, TimeProvider clock)
{
    public const int GuessesPerMinute = 10;

    private readonly byte[] key = RandomNumberGenerator.GetBytes(32);
    private readonly ConcurrentDictionary<(IPAddress? From, string Name), int> wrongGuesses = new();
    private long guessingMinute;

    public bool AreRequired => passwords is not null;

    /// <summary>A password that holds until the station stops: for a browser's cookie, and for a virtual reactor.</summary>
    public string SecretOf(string name) => Convert.ToHexString(HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(name)));

    /// <summary>Returns null for a wrong password, and for any password once an address has had its guesses at that name.</summary>
    public Login? Check(string? name, string? password, IPAddress? from)
    {
        if (passwords is null)
            return Login.Unrestricted;
        if (name is null || password is null)
            return null;
        if (CheckSecret(name, password) is { } known)
            return known;
        if (!passwords.TryGetValue(name, out string? expected))
            return null;

        long minute = clock.GetUtcNow().ToUnixTimeSeconds() / 60;
        if (Interlocked.Exchange(ref guessingMinute, minute) != minute)
            wrongGuesses.Clear();
        if (wrongGuesses.GetValueOrDefault((from, name)) < GuessesPerMinute && AreEqual(password, expected))
            return Login.Named(name);

        wrongGuesses.AddOrUpdate((from, name), 1, (_, count) => count + 1);
        return null;
    }

    public Login? CheckSecret(string name, string secret) => AreEqual(secret, SecretOf(name)) ? Login.Named(name) : null;

    /// <summary>A board's client id is made from its name. Whoever took that id first could keep the board out.</summary>
    public bool MayUseClientId(Login login, string id) =>
        passwords?.Keys.FirstOrDefault(name => id == $"nanobiop-{name}" || id == $"nanobiop-{name}-status") is not { } owner
            || owner == login.Name;

    private static bool AreEqual(string given, string expected) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)), SHA256.HashData(Encoding.UTF8.GetBytes(expected)));
}
