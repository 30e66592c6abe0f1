namespace NanoBioP.Tests.Firmware;

/// <summary>Small recipes. Every pump gives 1 mL a second, so seconds on a pin are millilitres.</summary>
internal static class RecipeText
{
    public const string PhLoop = "[ph]\nsetpoint = 7\npulse_ml = 0.5\nmixing_wait_s = 10\n";
    public const string DoLoop = "[do]\nsetpoint_mg_l = 2\nmin_on_s = 20\nmin_off_s = 30\nfallback_on_s = 40\nfallback_off_s = 80\n";

    private const string Rig = """
        [vessel]
        start_ml = 1000
        min_ml = 800
        max_ml = 2000
        [pump.feed]
        flow_ml_min = 60
        budget_cycle_ml = 1500
        budget_day_ml = 100000
        [pump.nitrate]
        flow_ml_min = 60
        budget_cycle_ml = 200
        budget_day_ml = 10000
        [pump.acid]
        flow_ml_min = 60
        budget_cycle_ml = 30
        budget_day_ml = 100
        [pump.base]
        flow_ml_min = 60
        budget_cycle_ml = 30
        budget_day_ml = 100
        [pump.waste]
        flow_ml_min = 60
        [pump.decant]
        flow_ml_min = 60
        tube_level_ml = 1000

        """;

    /// <summary>An hour: fill 10, anoxic 20, settle 10, decant 15 and idle 5 minutes.</summary>
    public static string Cycle(string top = "", string tables = "") => Of(
        top,
        tables,
        Phase("fill", 10, "feed_ml = 480"),
        Phase("anoxic", 20, "gas = 'nitrogen'", "nitrate_ml = 120"),
        Phase("settle", 10),
        Phase("decant", 15, "decant_to_ml = 1000"),
        Phase("idle", 5));

    public static string Of(string top, string tables, params string[] phases) =>
        $"version = 1\nname = \"test\"\n{top}\n{Rig}{tables}\n{string.Concat(phases)}";

    public static string Phase(string kind, double minutes, params string[] keys) =>
        FormattableString.Invariant($"[[phase]]\nkind = \"{kind}\"\nduration_min = {minutes}\n{string.Join('\n', keys)}\n");
}
