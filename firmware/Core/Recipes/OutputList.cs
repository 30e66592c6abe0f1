using System.Collections;
using NanoBioP.Core.Text;

namespace NanoBioP.Core.Recipes;

/// <summary>Gives output names their indices while a file is read: a board's own if there is one, else as they come.</summary>
internal sealed class OutputList(Board? board)
{
    // Outputs share telemetry's object with these keys.
    private const string Reserved = "boot seq utc cycle phase ph";
    private const int LongestName = 24;

    public string[] Names = board?.OutputNames ?? Output.StandardNames.Split(' ');
    public int Used;

    public int Use(string name, int line)
    {
        int output = Spelling.IndexOf(name, Names);
        if (board != null && (output < 0 || board.Wires[output] == null))
            throw new BadInput(line,
                "this needs the output '" + name + "', which the board " + board.Name + " lacks; add [output." + name + "] to its profile");
        if (output < 0)
            output = Add(name, line);
        Used |= 1 << output;
        return output;
    }

    public int Use(int standard, int line) => 1 << Use(Names[standard], line);

    private int Add(string name, int line)
    {
        bool plain = name.Length is > 0 and <= LongestName;
        foreach (char letter in name.ToCharArray())
            plain &= letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_';
        if (!plain || Spelling.IndexOf(name, Reserved.Split(' ')) >= 0)
            throw new BadInput(line, "name an output with up to 24 small letters, digits and _, and not one of: " + Reserved);
        if (Names.Length == Output.Most)
            throw new BadInput(line, "there is room for 13 outputs beside the standard ones; remove one");

        var longer = new ArrayList();
        foreach (string known in Names)
            longer.Add(known);
        longer.Add(name);
        Names = (string[])longer.ToArray(typeof(string));
        return Names.Length - 1;
    }
}
