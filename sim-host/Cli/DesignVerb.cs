using System.CommandLine;
using NanoBioP.SimHost.Cli.Lab;
using NanoBioP.SimHost.Files;
using NanoBioP.SimHost.Lab.Design;

namespace NanoBioP.SimHost.Cli;

internal static class DesignVerb
{
    public static Command Create(Terminal terminal)
    {
        var (example, usual) = (new DesignInputs(), new AnoxicZones());
        NumberOption cod = new("--cod", "MG_L", "Influent COD", 1, 1e5, example.CodMgL);
        NumberOption soluble = new("--f-us", "F", "Its unbiodegradable soluble share", 0, 1, example.SolubleInertFraction);
        NumberOption particulate = new("--f-up", "F", "Its unbiodegradable particulate share", 0, 1, example.ParticulateInertFraction);
        NumberOption readily = new("--f-bs", "F", "The share of the biodegradable COD that is readily so", 0, 1,
            example.ReadilyBiodegradableFraction);
        Option<string> nur = new("--nur")
        {
            HelpName = "FILE",
            Description = "Take the RBCOD from the output of analyse nur --json, in place of --f-bs",
        };
        NumberOption vfa = new("--vfa", "MG_L", "How much of the RBCOD is fatty acids already, as COD", 0, 1e5, example.VfaMgL);
        NumberOption age = new("--srt", "DAYS", "Sludge age", 0.1, 1000, example.SludgeAgeDays);
        NumberOption anaerobic = new("--anaerobic-fraction", "F", "The share of the sludge that is anaerobic", 0, 0.99,
            example.AnaerobicFraction);
        NumberOption reactors = new("--anaerobic-reactors", "N", "Equal anaerobic reactors in series", 1, 100,
            example.AnaerobicReactors, whole: true);
        NumberOption recycle = new("--recycle", "R", "The recycle to the anaerobic zone, over the influent flow", 0, 100, example.Recycle);
        NumberOption nitrate = new("--recycle-nitrate", "MG_L", "Nitrate-N in that recycle", 0, 1000, example.RecycleNitrateMgL);
        NumberOption primary = new("--anoxic-fraction", "F",
            $"The share of the sludge in the primary anoxic zone (default: {usual.Primary}, if it fits)", 0, 0.99);
        NumberOption secondary = new("--secondary-anoxic-fraction", "F", "The share in the secondary anoxic zone", 0, 0.99, usual.Secondary);
        NumberOption dpb = new("--dpb-share", "F", "The share of PAO that denitrify", 0, 1, usual.DenitrifyingPao);
        NumberOption phosphorus = new("--influent-p", "MG_L", "Total phosphorus in the influent", 0, 1e4);
        NumberOption solids = new("--effluent-tss", "MG_L", "Suspended solids in the effluent", 0, 1000, 10);

        var command = new Command("design",
            "Steady-state design. The defaults are Wentzel's worked example.\nExample: nanobiop design --cod 650 --srt 12 --influent-p 10")
        {
            cod, soluble, particulate, readily, nur, vfa, age, anaerobic, reactors, recycle, nitrate, primary, secondary, dpb,
            phosphorus, solids,
            TwoSludge(terminal), NurVolume(terminal),
        };
        var output = new FindingsOutput(command, terminal);
        command.SetAction(parsed =>
        {
            double Value(NumberOption option) => parsed.GetValue(option)!.Value;

            var inputs = new DesignInputs
            {
                CodMgL = Value(cod),
                SolubleInertFraction = Value(soluble),
                ParticulateInertFraction = Value(particulate),
                ReadilyBiodegradableFraction = Value(readily),
                VfaMgL = Value(vfa),
                SludgeAgeDays = Value(age),
                AnaerobicFraction = Value(anaerobic),
                AnaerobicReactors = (int)Value(reactors),
                Recycle = Value(recycle),
                RecycleNitrateMgL = Value(nitrate),
            };
            if (parsed.GetValue(nur) is { } result)
                inputs = parsed.GetResult(readily) is { Implicit: false }
                    ? throw new InputException("Give --nur or --f-bs, not both.")
                    : WithRbcod(inputs, result);

            double room = 1 - Value(anaerobic) - Value(secondary);
            var zones = new AnoxicZones(parsed.GetValue(primary) ?? (room > usual.Primary ? usual.Primary : 0), Value(secondary), Value(dpb));
            if (zones.Primary >= room)
                throw new InputException("The anaerobic and anoxic fractions add up to 1 or more, which leaves no sludge in the aerobic zone.");

            return output.Write(parsed, "design", "After Wentzel et al. 1990",
                DesignReport.Of(new SteadyState(inputs), zones, parsed.GetValue(phosphorus), Value(solids)));
        });
        return command;
    }

    private static DesignInputs WithRbcod(DesignInputs inputs, string nurResult)
    {
        double rbcod = NurPlan.RbcodIn(nurResult);
        return rbcod <= inputs.BiodegradableMgL
            ? inputs with { ReadilyBiodegradableFraction = rbcod / inputs.BiodegradableMgL }
            : throw new InputException(
                $"The RBCOD in {nurResult}, {rbcod:0} mg/L, is more than all the biodegradable COD. Give that wastewater's --cod.");
    }

    private static Command TwoSludge(Terminal terminal)
    {
        var kuba = new TwoSludge();
        NumberOption cod = new("--cod", "MG_L", "Influent COD, as acetate", 1, 1e5, kuba.CodMgL);
        NumberOption ammonium = new("--nh4", "MG_L", "Influent ammonium-N", 0.1, 1e4, kuba.AmmoniumMgL);
        NumberOption exchange = new("--exchange", "F", "The share of the liquor that goes to be nitrified", 0.05, 1,
            Math.Round(kuba.Exchange, 3));
        NumberOption fill = new("--fill", "F", "The share of the full reactor that is feed", 0.05, 1, kuba.Fill);
        NumberOption yield = new("--yield", "Y", "g VSS per g COD", 0, 0.6, kuba.Yield);
        var command = new Command("two-sludge",
            "The nitrogen balance of Kuba's two-sludge system.\nExample: nanobiop design two-sludge --exchange 0.76")
        {
            cod, ammonium, exchange, fill, yield,
        };
        var output = new FindingsOutput(command, terminal);
        command.SetAction(parsed =>
        {
            double Value(NumberOption option) => parsed.GetValue(option)!.Value;

            var system = new TwoSludge(Value(cod), Value(ammonium), Value(exchange), Value(fill), Value(yield));
            return output.Write(parsed, "two-sludge", "After Kuba et al. 1995", system.Report());
        });
        return command;
    }

    private static Command NurVolume(Terminal terminal)
    {
        NumberOption soluble = new("--soluble-cod", "MG_L", "The wastewater's COD after a 0.45 µm filter", 1, 1e6) { Required = true };
        NumberOption total = new("--volume-total", "L", "The volume in the reactor", 0.001, 1e6, 1.5);
        NumberOption wanted = new("--reactor-cod", "MG_L", "The soluble COD wanted in the reactor", 1, 1e5, NurPlan.LeastCodMgL);
        NumberOption vss = new("--vss", "G_L", "Volatile solids in the reactor, to check the load", 0.001, 100);
        var command = new Command("nur-volume", "How much wastewater a NUR test needs.\nExample: nanobiop design nur-volume --soluble-cod 240")
        {
            soluble, total, wanted, vss,
        };
        var output = new FindingsOutput(command, terminal);
        command.SetAction(parsed => output.Write(parsed, "nur-volume", "", NurPlan.Volumes(
            parsed.GetValue(wanted)!.Value, parsed.GetValue(total)!.Value, parsed.GetValue(soluble)!.Value, parsed.GetValue(vss))));
        return command;
    }
}
