using System.Numerics;

namespace Sojourn.Numerics;

/// <summary>
/// An FFT that evaluates a polynomial at the roots of xⁿ − i, one transform per lane. Modulo xⁿ − i, the part of a real product
/// that wraps around comes back imaginary, so real sequences need no padding. It splits xᵐ − r into x^(m/2) ∓ √r, which takes
/// one twiddle per block and no reordering.
/// </summary>
internal sealed class RightAngleTransform
{
    // √r for each node of the splitting, the root being node 1 and the halves of node k being 2k and 2k + 1.
    private readonly Complex[] roots;

    public RightAngleTransform(int size)
    {
        double[] angles = new double[size];
        angles[1] = Math.PI / 4;
        for (int node = 2; node < size; node++)
        {
            angles[node] = (angles[node / 2] + (node % 2 * Math.PI)) / 2;
        }

        roots = Array.ConvertAll(angles, angle => Complex.FromPolarCoordinates(1, angle));
    }

    /// <summary>Transforms in place the real parts followed by the imaginary ones.</summary>
    public void Forward<V>(Span<V> data)
        where V : unmanaged, ILanes<V> => Forward(data[..roots.Length], data[roots.Length..], 1);

    /// <summary>Undoes <see cref="Forward{V}(Span{V})"/>, but for a factor of the size.</summary>
    public void Inverse<V>(Span<V> data)
        where V : unmanaged, ILanes<V> => Inverse(data[..roots.Length], data[roots.Length..], 1);

    private void Forward<V>(Span<V> re, Span<V> im, int node)
        where V : unmanaged, ILanes<V>
    {
        // Long blocks go depth first, to stay in the cache; short ones level by level, to save calls.
        for (int half = re.Length / 2, blocks = 1; half > 0; half /= 2, blocks *= 2)
        {
            for (int block = 0; block < blocks; block++)
            {
                V c = roots[(node * blocks) + block].Real,
                    s = roots[(node * blocks) + block].Imaginary;
                for (int low = 2 * half * block, high = low + half, end = high; low < end; low++, high++)
                {
                    V x = V.MultiplyAdd(c, re[high], -(s * im[high])),
                        y = V.MultiplyAdd(c, im[high], s * re[high]);
                    (re[low], re[high], im[low], im[high]) = (re[low] + x, re[low] - x, im[low] + y, im[low] - y);
                }
            }

            if (half > 32)
            {
                Forward(re[..half], im[..half], 2 * node);
                Forward(re[half..], im[half..], (2 * node) + 1);
                return;
            }
        }
    }

    private void Inverse<V>(Span<V> re, Span<V> im, int node)
        where V : unmanaged, ILanes<V>
    {
        int half = re.Length > 64 ? re.Length / 2 : 1;
        if (half > 1)
        {
            Inverse(re[..half], im[..half], 2 * node);
            Inverse(re[half..], im[half..], (2 * node) + 1);
        }

        for (int blocks = re.Length / (2 * half); blocks > 0; half *= 2, blocks /= 2)
        {
            for (int block = 0; block < blocks; block++)
            {
                V c = roots[(node * blocks) + block].Real,
                    s = roots[(node * blocks) + block].Imaginary;
                for (int low = 2 * half * block, high = low + half, end = high; low < end; low++, high++)
                {
                    V x = re[low] - re[high],
                        y = im[low] - im[high];
                    (re[low], im[low]) = (re[low] + re[high], im[low] + im[high]);
                    (re[high], im[high]) = (V.MultiplyAdd(c, x, s * y), V.MultiplyAdd(c, y, -(s * x)));
                }
            }
        }
    }
}
