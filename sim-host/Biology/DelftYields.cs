namespace NanoBioP.SimHost.Biology;

/// <summary>C-mol of PHB spent on each mol of product, and per C-mol of biomass and hour on maintenance (Kuba eqs. 5 to 8).</summary>
internal sealed record DelftYields(double Biomass, double PolyP, double Glycogen, double Maintenance)
{
    public static DelftYields WithOxygen(DelftParameters p) => From(p, p.delta_O, p.m_ATP_O);

    public static DelftYields WithNitrate(DelftParameters p) => From(p, p.delta_N, p.m_ATP_N);

    private static DelftYields From(DelftParameters p, double delta, double maintenanceAtp)
    {
        double atpPerPhb = 2.25 * delta + 0.5;
        double epsilon = p.epsilon * delta / p.delta_O;
        return new DelftYields(
            Biomass: (0.635 + 2.2425 * delta + p.kappa) / atpPerPhb,
            PolyP: (delta / epsilon + p.alpha_3) / atpPerPhb,
            Glycogen: (2 * delta + 1.5) / atpPerPhb,
            Maintenance: maintenanceAtp / atpPerPhb);
    }
}
