using System.Runtime.CompilerServices;

namespace Sojourn.Numerics;

/// <summary>Dirichlet (and so Beta) draws that hold for shapes down to 1e-300. See docs/methods.md, "Drawing an urn".</summary>
internal static class DirichletSampler
{
    private const int MaxAttempts = 32;
    private const ulong NumbersPerColour = 128;
    private const int BitsPerUrn = 18;

    /// <summary>A colour whose logarithm lies this far below the leader's changes no digit of the others.</summary>
    private const double Negligible = -60;

    /// <summary>Draws one urn of each lane's stream. A shape may be zero, but not all of them.</summary>
    public static void Draw<V>(in V keys, int urn, ReadOnlySpan<V> shapes, Span<V> shares)
        where V : unmanaged, ILanes<V>
    {
        // Below 1, Gamma(a) = Gamma(a + 1)·U^(1/a). The second factor underflows, so it is kept as a logarithm.
        ulong first = (ulong)urn << BitsPerUrn;
        V leader = double.NegativeInfinity;
        for (int colour = 0; colour < shapes.Length; colour++)
        {
            V small = V.Less(shapes[colour], 1.0);
            V logFactor = default;
            if (V.Any(small))
            {
                logFactor = small & (V.Log(SplitMix.Uniform(keys, first + ((ulong)colour * NumbersPerColour))) / shapes[colour]);
            }

            shares[colour] = logFactor;
            leader = V.Max(leader, logFactor);
        }

        V total = default;
        for (int colour = 0; colour < shapes.Length; colour++)
        {
            V behind = shares[colour] - leader;
            V weight = V.Less(Negligible, behind);
            if (V.Any(weight))
            {
                V shape = shapes[colour] + (V.Less(shapes[colour], 1.0) & 1.0);
                weight &= LargeGamma(keys, first + ((ulong)colour * NumbersPerColour) + 1, shape);
                if (V.Any(V.Less(behind, 0.0)))
                {
                    weight *= V.Exp(behind);
                }
            }

            shares[colour] = weight;
            total += weight;
        }

        for (int colour = 0; colour < shapes.Length; colour++)
        {
            shares[colour] /= total;
        }
    }

    /// <summary>A Gamma draw of any shape, in place of an urn of each lane's stream. For a tiny shape it is nearly always zero.</summary>
    public static V Gamma<V>(in V keys, int urn, in V shape)
        where V : unmanaged, ILanes<V>
    {
        V small = V.Less(shape, 1.0);
        V factor = V.Any(small) ? V.Exp(small & (V.Log(SplitMix.Uniform(keys, (ulong)urn << BitsPerUrn)) / shape)).FlushBelow(1e-26) : 1.0;
        return V.Any(factor) ? factor * LargeGamma(keys, ((ulong)urn << BitsPerUrn) + 1, shape + (small & 1.0)) : factor;
    }

    /// <summary>Marsaglia and Tsang's method, for shapes of at least 1.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V LargeGamma<V>(in V keys, ulong index, in V shape)
        where V : unmanaged, ILanes<V>
    {
        V d = shape - (1.0 / 3);
        V spread = 1.0 / V.Sqrt(d * 9.0);
        V result = d;
        V waiting = V.FromBits(ulong.MaxValue);
        for (int attempt = 0; attempt < MaxAttempts; attempt++, index += 3)
        {
            V radius = V.Sqrt(V.Log(SplitMix.Uniform(keys, index)) * -2.0);
            V x = radius * LaneMath.Sin((SplitMix.Uniform(keys, index + 1) - 0.5) * Math.PI);
            V u = SplitMix.Uniform(keys, index + 2);
            V root = V.MultiplyAdd(spread, x, 1.0);
            V cube = root * root * root;
            V square = x * x;
            result = V.Select(waiting, d * cube, result);

            // The log acceptance ratio is at least −x⁴/(108·d·min(1, root)), which settles most lanes without a logarithm.
            waiting &= ~V.Less(square * square, (1.0 - u) * d * 108.0 * V.Min(root, 1.0));
            if (!V.Any(waiting))
            {
                return result;
            }

            V logRatio = V.MultiplyAdd(d, 1.0 - cube + V.Log(V.Max(cube, 1e-300)), square * 0.5);
            waiting &= ~(V.Less(0.0, root) & V.Less(V.Log(u), logRatio));
            if (!V.Any(waiting))
            {
                return result;
            }
        }

        return V.Select(waiting, d, result);
    }
}
