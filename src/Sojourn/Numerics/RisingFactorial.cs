namespace Sojourn.Numerics;

/// <summary>
/// log Γ(a + n) − log Γ(a), the term of which an urn's marginal likelihood is made. Taking the difference inside Stirling's
/// series keeps it exact for a up to 1e30, and taking log a from the caller keeps it finite where a has underflowed.
/// </summary>
internal static class RisingFactorial
{
    private const int Shift = 8;

    public static double Log(double a, double n) => n == 0 ? 0 : Log<Scalar>(a, Math.Log(a), n).Value;

    /// <summary>The value, for n above zero.</summary>
    public static V Log<V>(in V a, in V logA, double n)
        where V : unmanaged, ILanes<V>
    {
        if (n == 1)
        {
            return logA;
        }

        V below = 1.0;
        V above = a + n;
        for (int i = 1; i < Shift; i++)
        {
            below *= a + i;
            above *= a + (n + i);
        }

        V z = a + Shift;
        V shifted = ((z - 0.5) * LaneMath.Log1P(n / z)) + (n * (V.Log(z + n) - 1.0)) + GammaSeries(z + n) - GammaSeries(z);
        return shifted + logA + V.Log(below / above);
    }

    /// <summary>The derivative by log a, which is a·(ψ(a + n) − ψ(a)), for n above zero.</summary>
    public static V Slope<V>(in V a, double n)
        where V : unmanaged, ILanes<V>
    {
        if (n == 1)
        {
            return 1.0;
        }

        V z = a + Shift;
        V sum = LaneMath.Log1P(n / z) + DigammaSeries(z + n) - DigammaSeries(z);
        for (int i = 1; i < Shift; i++)
        {
            sum += n / ((a + i) * (a + (n + i)));
        }

        return V.MultiplyAdd(a, sum, n / (a + n));
    }

    private static V GammaSeries<V>(V z)
        where V : unmanaged, ILanes<V>
    {
        V r = 1.0 / z;
        V w = r * r;
        V tail = V.MultiplyAdd(V.MultiplyAdd(w, -691.0 / 360360, 1.0 / 1188), w, -1.0 / 1680);
        return r * V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(tail, w, 1.0 / 1260), w, -1.0 / 360), w, 1.0 / 12);
    }

    private static V DigammaSeries<V>(V z)
        where V : unmanaged, ILanes<V>
    {
        V r = 1.0 / z;
        V w = r * r;
        V tail = V.MultiplyAdd(V.MultiplyAdd(w, -1.0 / 132, 1.0 / 240), w, -1.0 / 252);
        return V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(tail, w, 1.0 / 120), w, -1.0 / 12), w, r * -0.5);
    }
}
