namespace Sojourn.Numerics;

/// <summary>
/// The log rising factorial, log Γ(a + n) − log Γ(a). An urn's marginal likelihood is a sum of such terms. Taking the difference
/// inside Stirling's series keeps it accurate for a up to 1e30, and taking log a from the caller keeps it finite where a has underflowed.
/// </summary>
internal static class RisingFactorial
{
    /// <summary>The series are accurate only for large arguments, so the recurrence Γ(a + 1) = a·Γ(a) first adds this to a.</summary>
    private const int Shift = 8;

    public static double Log(double a, double n) => n == 0 ? 0 : Log<Scalar>(a, Math.Log(a), n).Value;

    /// <summary>log Γ(a + n) − log Γ(a), for n above zero.</summary>
    public static V Log<V>(in V a, in V logA, double n)
        where V : unmanaged, ILanes<V>
    {
        if (n == 1)
        {
            return logA;
        }

        // Undoing the shift multiplies by Π (a + i)/(a + n + i) over 0 ≤ i < Shift. Its first factor, a, enters through log a.
        V numerator = 1.0;
        V denominator = a + n;
        for (int i = 1; i < Shift; i++)
        {
            numerator *= a + i;
            denominator *= a + (n + i);
        }

        // log Γ(z + n) − log Γ(z) = (z − ½)·log(1 + n/z) + n·(log(z + n) − 1) + the difference of the series.
        V z = a + Shift;
        V leadingTerms = ((z - 0.5) * LaneMath.Log1P(n / z)) + (n * (V.Log(z + n) - 1.0));
        V shifted = leadingTerms + StirlingSeries(z + n) - StirlingSeries(z);
        return shifted + logA + V.Log(numerator / denominator);
    }

    /// <summary>The derivative with respect to log a, which is a·(ψ(a + n) − ψ(a)), for n above zero.</summary>
    public static V Slope<V>(in V a, double n)
        where V : unmanaged, ILanes<V>
    {
        if (n == 1)
        {
            return 1.0;
        }

        // Undoing the shift adds 1/(a + i) − 1/(a + n + i) for 0 ≤ i < Shift.
        V z = a + Shift;
        V difference = LaneMath.Log1P(n / z) + DigammaSeries(z + n) - DigammaSeries(z);
        for (int i = 1; i < Shift; i++)
        {
            difference += n / ((a + i) * (a + (n + i)));
        }

        // The term for i = 0 is added with its a already cancelled, so that a may be zero.
        return V.MultiplyAdd(a, difference, n / (a + n));
    }

    /// <summary>log Γ(z) − (z − ½)·log z + z − ½·log 2π, as 1/(12z) − 1/(360z³) + … to the term in z⁻¹¹.</summary>
    private static V StirlingSeries<V>(V z)
        where V : unmanaged, ILanes<V>
    {
        V inverse = 1.0 / z;
        V inverseSquare = inverse * inverse;
        V series = V.MultiplyAdd(inverseSquare, -691.0 / 360360, 1.0 / 1188);
        series = V.MultiplyAdd(series, inverseSquare, -1.0 / 1680);
        series = V.MultiplyAdd(series, inverseSquare, 1.0 / 1260);
        series = V.MultiplyAdd(series, inverseSquare, -1.0 / 360);
        series = V.MultiplyAdd(series, inverseSquare, 1.0 / 12);
        return inverse * series;
    }

    /// <summary>ψ(z) − log z, as −1/(2z) − 1/(12z²) + 1/(120z⁴) − … to the term in z⁻¹⁰.</summary>
    private static V DigammaSeries<V>(V z)
        where V : unmanaged, ILanes<V>
    {
        V inverse = 1.0 / z;
        V inverseSquare = inverse * inverse;
        V series = V.MultiplyAdd(inverseSquare, -1.0 / 132, 1.0 / 240);
        series = V.MultiplyAdd(series, inverseSquare, -1.0 / 252);
        series = V.MultiplyAdd(series, inverseSquare, 1.0 / 120);
        series = V.MultiplyAdd(series, inverseSquare, -1.0 / 12);
        return V.MultiplyAdd(series, inverseSquare, inverse * -0.5);
    }
}
