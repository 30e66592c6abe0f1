namespace NanoBioP.SimHost.Biology;

/// <summary>The rate of every process, per day, from concentrations that are not negative.</summary>
internal delegate void Kinetics(ReadOnlySpan<double> concentrations, double ph, Span<double> rates);

/// <summary>A model in the IWA's form: components, a matrix with a row for each process, and their rates. It never changes.</summary>
internal abstract class ProcessModel
{
    protected ProcessModel(string name, ParameterSet parameters, Component[] components, Action<MatrixBuilder> addProcesses)
    {
        var matrix = new MatrixBuilder(components);
        addProcesses(matrix);
        (Name, Parameters, Components, Processes) = (name, parameters, components, matrix.Processes);
        Matrix = new Matrix([.. Processes.Select(process => process.Coefficients)]);
    }

    public string Name { get; }
    public ParameterSet Parameters { get; }
    public Component[] Components { get; }
    public Process[] Processes { get; }
    public Matrix Matrix { get; }

    public abstract Kinetics KineticsAt(double temperatureC);

    /// <summary>The component's column, or -1 when this model lacks it.</summary>
    public int IndexOf(string component)
    {
        int index = Components.Length - 1;
        while (index >= 0 && Components[index].Name != component)
            index--;
        return index;
    }
}
