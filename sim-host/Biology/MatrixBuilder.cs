using NanoBioP.SimHost.Files;

namespace NanoBioP.SimHost.Biology;

/// <summary>What takes up the electrons of a process, and what that becomes. Oxygen becomes water, which no model counts.</summary>
internal readonly record struct Acceptor(int From, int? To = null);

/// <summary>
/// Takes each row as the papers give it and fills in what follows from conservation, in ASM2d's order: the acceptor from COD,
/// ammonium from nitrogen, phosphate from phosphorus, then alkalinity from charge and X_TSS from solids where the model has them.
/// </summary>
internal sealed class MatrixBuilder(Component[] components)
{
    private readonly List<Process> rows = [];

    public Process[] Processes => [.. rows];

    public void Add(string name, params (int Component, double Coefficient)[] given) => Add(name, null, given);

    public void Add(string name, Acceptor? acceptor, params (int Component, double Coefficient)[] given)
    {
        double[] row = new double[components.Length];
        foreach (var (component, coefficient) in given)
            row[component] += coefficient;

        if (acceptor is var (from, to))
        {
            double reduced = Sum(row, c => c.Cod) / (components[from].Cod - (to is null ? 0 : components[to.Value].Cod));
            if (reduced < -1e-9)
                throw new InputException($"With these parameters, the {name} would make {components[from].Name}. Lower its yield.");

            row[from] -= reduced;
            if (to is not null)
                row[to.Value] += reduced;
        }

        Close(row, "S_NH4", c => c.Nitrogen);
        Close(row, "S_PO4", c => c.Phosphorus);
        Close(row, "S_ALK", c => c.Charge);
        Close(row, "X_TSS", c => c.Tss);
        rows.Add(new Process(name, row));
    }

    private void Close(double[] row, string name, Func<Component, double> content)
    {
        int index = Array.FindIndex(components, c => c.Name == name);
        if (index >= 0)
            row[index] -= Sum(row, content) / content(components[index]);
    }

    private double Sum(double[] row, Func<Component, double> content) => components.Select((c, i) => content(c) * row[i]).Sum();
}
