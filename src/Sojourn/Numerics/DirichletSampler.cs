using System.Runtime.CompilerServices;

namespace Sojourn.Numerics;

/// <summary>
/// Dirichlet, Beta and Gamma draws that are accurate for shapes down to 1e-300. See docs/methods.md, "Drawing an urn".
/// </summary>
/// <remarks>
/// Each colour of each urn owns a fixed range of its stream's random numbers, so a draw does not depend on what else was drawn.
/// The first number of a range is for the factor of a small shape, and the rest are for the attempts of the rejection sampler.
/// </remarks>
internal static class DirichletSampler
{
    private const int MaxAttempts = 32;
    private const ulong NumbersPerAttempt = 3;

    /// <summary>Room for the 1 + MaxAttempts·NumbersPerAttempt numbers that a colour may use.</summary>
    private const ulong NumbersPerColour = 128;

    /// <summary>An urn owns 2¹⁸ numbers, which is room for 2,048 colours.</summary>
    private const int BitsPerUrn = 18;

    /// <summary>A colour whose log factor lies this far below the largest changes no digit of the other colours' shares.</summary>
    private const double NegligibleLogFactor = -60;

    /// <summary>About exp(<see cref="NegligibleLogFactor"/>).</summary>
    private const double NegligibleFactor = 1e-26;

    /// <summary>Keeps the argument of a logarithm positive in lanes that are rejected anyway.</summary>
    private const double MinCube = 1e-300;

    /// <summary>Draws the shares of an urn's colours from each lane's stream. Some shapes may be zero, but not all.</summary>
    public static void Draw<V>(in V keys, int urn, ReadOnlySpan<V> shapes, Span<V> shares)
        where V : unmanaged, ILanes<V>
    {
        // A Dirichlet draw is a vector of Gamma draws divided by their sum. For a shape a below 1, Gamma(a) = Gamma(a + 1)·U^(1/a).
        // The second factor underflows, so the shares hold its logarithm until the largest is known.
        ulong urnStart = (ulong)urn << BitsPerUrn;
        V maxLogFactor = double.NegativeInfinity;
        for (int colour = 0; colour < shapes.Length; colour++)
        {
            V isSmall = V.Less(shapes[colour], 1.0);
            V logFactor = default;
            if (V.Any(isSmall))
            {
                V uniform = SplitMix.Uniform(keys, urnStart + ((ulong)colour * NumbersPerColour));
                logFactor = isSmall & (V.Log(uniform) / shapes[colour]);
            }

            shares[colour] = logFactor;
            maxLogFactor = V.Max(maxLogFactor, logFactor);
        }

        V total = default;
        for (int colour = 0; colour < shapes.Length; colour++)
        {
            V relativeLogFactor = shares[colour] - maxLogFactor;
            V matters = V.Less(NegligibleLogFactor, relativeLogFactor);
            V weight = default;
            if (V.Any(matters))
            {
                V raisedShape = shapes[colour] + (V.Less(shapes[colour], 1.0) & 1.0);
                weight = matters & MarsagliaTsang(keys, urnStart + ((ulong)colour * NumbersPerColour) + 1, raisedShape);
                if (V.Any(V.Less(relativeLogFactor, 0.0)))
                {
                    weight *= V.Exp(relativeLogFactor);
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

    /// <summary>
    /// A Gamma draw of any shape and scale 1, from the random numbers of an urn. For a tiny shape it is nearly always zero.
    /// </summary>
    public static V Gamma<V>(in V keys, int urn, in V shape)
        where V : unmanaged, ILanes<V>
    {
        ulong urnStart = (ulong)urn << BitsPerUrn;
        V isSmall = V.Less(shape, 1.0);
        V factor = 1.0;
        if (V.Any(isSmall))
        {
            V logFactor = isSmall & (V.Log(SplitMix.Uniform(keys, urnStart)) / shape);
            factor = V.Exp(logFactor).FlushBelow(NegligibleFactor);
        }

        if (!V.Any(factor))
        {
            return factor;
        }

        return factor * MarsagliaTsang(keys, urnStart + 1, shape + (isSmall & 1.0));
    }

    /// <summary>
    /// Marsaglia and Tsang's rejection sampler for Gamma shapes of at least 1. With d = shape − 1/3, it proposes d·(1 + x/√(9d))³
    /// for a standard normal x.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V MarsagliaTsang<V>(in V keys, ulong firstIndex, in V shape)
        where V : unmanaged, ILanes<V>
    {
        V d = shape - (1.0 / 3);
        V spread = 1.0 / V.Sqrt(d * 9.0);
        V result = d;
        V waiting = V.FromBits(ulong.MaxValue);
        ulong index = firstIndex;
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            // The Box–Muller transform. Half a turn is enough for the angle, because only its sine is used.
            V radius = V.Sqrt(V.Log(SplitMix.Uniform(keys, index)) * -2.0);
            V x = radius * LaneMath.Sin((SplitMix.Uniform(keys, index + 1) - 0.5) * Math.PI);
            V uniform = SplitMix.Uniform(keys, index + 2);
            V root = V.MultiplyAdd(spread, x, 1.0);
            V cube = root * root * root;
            V square = x * x;
            result = V.Select(waiting, d * cube, result);

            // The log acceptance ratio is at least −x⁴/(108·d·min(1, root)), which settles most lanes without a logarithm.
            waiting &= ~V.Less(square * square, (1.0 - uniform) * d * 108.0 * V.Min(root, 1.0));
            if (!V.Any(waiting))
            {
                return result;
            }

            // The exact ratio is x²/2 + d·(1 − cube + log cube), and a proposal that is not positive is rejected.
            V logRatio = V.MultiplyAdd(d, 1.0 - cube + V.Log(V.Max(cube, MinCube)), square * 0.5);
            waiting &= ~(V.Less(0.0, root) & V.Less(V.Log(uniform), logRatio));
            if (!V.Any(waiting))
            {
                return result;
            }

            index += NumbersPerAttempt;
        }

        // Each attempt is accepted with a probability above 0.95, so in practice no lane is still waiting.
        return V.Select(waiting, d, result);
    }
}
