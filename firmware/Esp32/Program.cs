using System;
using System.Threading;
using NanoBioP.Core;
using NanoBioP.Core.Link;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Esp32.Adapters;

namespace NanoBioP.Esp32;

/// <summary>Joins Core to the chip, and gives control, supervision, publishing and connecting a thread each.</summary>
internal static class Program
{
    private const int LongestSleepMs = 1000;
    private const int PublishEveryMs = 100;
    private const int ConnectEveryMs = 500;
    private const int RetryAfterMs = 10_000;

    public static void Main()
    {
        var chip = new Chip();
        try
        {
            Run(chip);
        }
        catch (Exception failure)
        {
            // When Main ends, the runtime waits for a debugger for ever.
            chip.WriteLine("The firmware has stopped, and will restart: " + failure);
            Thread.Sleep(RetryAfterMs);
            chip.Reboot();
        }
    }

    private static void Run(Chip chip)
    {
        var hardware = new Hardware(chip, new GpioPins(), new I2cBus(), new OneWireBus(), new FlashFiles(chip), chip);
        var outbox = new Outbox();
        var inbox = new Inbox(chip, outbox);

        // First of all, since finding a link or making the controller switches every output off.
        BoardLink? link = BoardLink.Find(hardware);
        ILinkedPorts? ports = link?.Open(OpenStream(link.Settings, hardware), inbox, outbox);
        Controller controller = ports == null ? new(hardware, inbox, outbox) : new(ports.Hardware, ports, ports);
        var supervisor = new Supervisor(controller, chip, chip);
        Repeat(Supervisor.CheckEveryMs, supervisor.Check);

        // In hardware in the loop, commands and messages are the sim-host's.
        if (link is not { Settings.IsHardwareInTheLoop: true })
        {
            if (Settings.Load(hardware.Flash, out string? problem) is not { } settings)
                controller.Disable(problem);
            else if (settings.Host.Length > 0)
                StartMqtt(settings, hardware, inbox, outbox);
        }

        Control(controller, supervisor, ports, chip);
    }

    private static void Control(Controller controller, Supervisor supervisor, ILinkedPorts? ports, IClock clock)
    {
        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        try
        {
            while (true)
            {
                long dueMs = supervisor.Step();
                long waitMs = (ports == null ? dueMs : ports.EndStep(controller, dueMs)) - clock.NowMs;
                Thread.Sleep(waitMs < 0 ? 0 : waitMs > LongestSleepMs ? LongestSleepMs : (int)waitMs);
            }
        }
        finally
        {
            controller.Disable("the control loop has ended");
        }
    }

    private static IByteStream OpenStream(LinkSettings link, Hardware hardware)
    {
        if (link.TcpPort == 0)
            return new SerialStream(link.TxPin, link.RxPin, link.Baud);

        var wifi = new Wifi(Settings.Load(hardware.Flash, out string? problem) ?? throw new InvalidOperationException(problem));
        while (wifi.Join() is { } failure)
        {
            hardware.Console.WriteLine("Link: " + failure + "; retrying");
            Thread.Sleep(RetryAfterMs);
        }
        hardware.Console.WriteLine("Link: waiting for the sim-host at " + Wifi.Address() + ":" + link.TcpPort);
        return new TcpStream(link.TcpPort);
    }

    private static void StartMqtt(Settings settings, Hardware hardware, Inbox inbox, Outbox outbox)
    {
        var link = new BrokerLink(settings, new Wifi(settings), hardware);
        Repeat(ConnectEveryMs, new Connector(settings.Device, link, inbox, hardware.Clock, hardware.Console).Step);

        // A publisher starts by reading the offline log, which the first control step should not wait for.
        Publisher? publisher = null;
        Repeat(PublishEveryMs, () => (publisher ??= new Publisher(settings.Device, outbox, link, hardware.Flash, hardware.Clock)).Step());
    }

    // An exception would end its thread without a word, and leave the others running.
    private static void Repeat(int pauseMs, Action step) => new Thread(() =>
    {
        while (true)
        {
            try
            {
                step();
            }
            catch (Exception failure)
            {
                Console.WriteLine("A background step failed: " + failure.GetType().Name);
            }
            Thread.Sleep(pauseMs);
        }
    }).Start();
}
