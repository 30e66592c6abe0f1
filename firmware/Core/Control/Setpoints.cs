using NanoBioP.Core.Recipes;
using NanoBioP.Core.Storage;

namespace NanoBioP.Core.Control;

/// <summary>The operator's setpoints, in thousandths, or 0. They come before the phase's, which come before the loop's.</summary>
internal sealed class Setpoints
{
    public int Ph;
    public int Do;
    public int Temperature;

    public int PhIn(Phase phase, PhSettings loop) => Ph != 0 ? Ph : phase.PhSetpoint != 0 ? phase.PhSetpoint : loop.Setpoint;

    public int DoIn(Phase phase, DoSettings loop) => Do != 0 ? Do : phase.DoSetpoint != 0 ? phase.DoSetpoint : loop.Setpoint;

    public int TemperatureOf(TemperatureSettings loop) => Temperature != 0 ? Temperature : loop.Setpoint;

    public void Clear() => Ph = Do = Temperature = 0;

    public void Save(Packer packer)
    {
        packer.Put(Ph);
        packer.Put(Do);
        packer.Put(Temperature);
    }

    public void Restore(Unpacker saved)
    {
        Ph = saved.Int();
        Do = saved.Int();
        Temperature = saved.Int();
    }
}
