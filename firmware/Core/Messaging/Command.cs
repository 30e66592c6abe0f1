using NanoBioP.Core.Storage;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Messaging;

internal enum Verb { Start, Hold, Resume, Skip, Stop, Output, Dose, Setpoint, Acknowledge, Refilled, Sample, Calibrate, LoadRecipe }

internal interface ICommandSource
{
    Command? Take();
}

/// <summary>A command, parsed on the thread that received it so that the control step does not pay for that.</summary>
internal sealed class Command
{
    private const string Verbs = "start hold resume skip stop output dose setpoint acknowledge refilled sample calibrate load_recipe";
    private const int LongestId = 40;

    public readonly byte[] Payload;
    public readonly Table Keys;
    public readonly string Id;
    public readonly Verb Verb;
    public readonly int IdChecksum;
    public readonly int PayloadChecksum;

    /// <summary>For <see cref="Verb.LoadRecipe"/>: its text, parsed.</summary>
    public readonly Table? Recipe;

    private Command(byte[] payload)
    {
        Payload = payload;
        Keys = Json.Parse(payload);
        byte[] id = Keys.Bytes("id");
        if (id.Length is 0 or > LongestId)
            throw new BadInput(1, "id must be 1 to 40 bytes long");
        Id = Keys.Text("id");
        Verb = (Verb)Keys.Choice("do", Verbs);
        Keys.Allow("id do" + KeysOf(Verb));
        IdChecksum = Checksum.Of(id);
        PayloadChecksum = Checksum.Of(payload);
        if (Verb == Verb.LoadRecipe)
            Recipe = ParseRecipe(Keys.Bytes("text"));
    }

    /// <summary>Throws <see cref="BadInput"/> for anything but a well-formed command.</summary>
    public static Command Parse(byte[] payload) => new(payload);

    public static BadInput InRecipe(BadInput problem) => new(problem.Line, problem.In("recipe"));

    private static Table ParseRecipe(byte[] text)
    {
        try
        {
            return Toml.Parse(text);
        }
        catch (BadInput problem)
        {
            throw InRecipe(problem);
        }
    }

    private static string KeysOf(Verb verb) => verb switch
    {
        Verb.Start => " volume_ml",
        Verb.Output => " name on seconds",
        Verb.Dose => " pump ml",
        Verb.Setpoint => " ph do_mg_l temperature_c",
        Verb.Acknowledge => " alarm",
        Verb.Refilled => " pump",
        Verb.Sample => " label po4_mg_l no3_mg_l nh4_mg_l age_s",
        Verb.Calibrate => " probe pump step value seconds measured_ml",
        Verb.LoadRecipe => " text",
        _ => "",
    };
}
