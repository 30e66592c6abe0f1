using System;
using System.Threading;
using NanoBioP.Core;
using NanoBioP.Core.Messaging;
using NanoBioP.Core.Ports;
using NanoBioP.Core.Recipes;
using NanoBioP.Esp32.Adapters;

namespace NanoBioP.Esp32;

/// <summary>Joins Core to the chip, and gives control, supervision, publishing and connecting a thread each.</summary>
internal static class Program
{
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
        var board = new BoardProgram(hardware, chip, link => OpenStream(link, hardware));
        Repeat(Supervisor.CheckEveryMs, board.Supervisor.Check);
        if (board.Mqtt is { } settings)
        {
            var broker = new BrokerLink(settings, new M2MqttClient(settings, new Wifi(settings)), hardware);
            Repeat(ConnectEveryMs, () => board.Connect(broker));
            Repeat(PublishEveryMs, () => board.Publish(broker));
        }

        Thread.CurrentThread.Priority = ThreadPriority.Highest;
        try
        {
            while (true)
                Thread.Sleep(board.Control());
        }
        finally
        {
            board.Controller.Disable("the control loop has ended");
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
