using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace NanoBioP.Tests.Support;

/// <summary>A real Mosquitto on a free loopback port.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly string program = Programs.FindOrSkip("mosquitto");
    private Process process;

    public Mosquitto()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        Port = ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public TempFolder Folder { get; } = new();

    public int Port { get; }

    public async Task Start(string settings = "allow_anonymous true")
    {
        // As root it would change to a user that cannot read the folder.
        string configuration = Folder.Write("mosquitto.conf", $"user {Environment.UserName}\nlistener {Port} 127.0.0.1\n{settings}\n");
        process = Process.Start(new ProcessStartInfo(program, ["-c", configuration]) { RedirectStandardError = true });
        string said = "";
        while (!said.EndsWith(" running", StringComparison.Ordinal))
            said += "\n" + (await process.StandardError.ReadLineAsync() ?? throw new IOException($"Mosquitto did not start:{said}"));
        _ = process.StandardError.ReadToEndAsync();
    }

    /// <summary>Returns its certificate, which is self-signed and so its own authority.</summary>
    public async Task<string> StartWithTls(string user, string password)
    {
        string certificate = WriteCertificate();
        using (var passwd = Process.Start(Programs.FindOrSkip("mosquitto_passwd"), ["-c", "-b", Folder["passwords"], user, password]))
            await passwd.WaitForExitAsync();
        await Start($"certfile {certificate}\nkeyfile {Folder["key.pem"]}\npassword_file {Folder["passwords"]}");
        return certificate;
    }

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
    }

    private string WriteCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test broker", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        return Folder.Write("certificate.pem", certificate.ExportCertificatePem());
    }
}
