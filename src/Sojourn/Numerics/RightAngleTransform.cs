using System.Numerics;

namespace Sojourn.Numerics;

/// <summary>
/// The FFT of right-angle convolution, one transform per lane. It evaluates a polynomial at the roots of xⁿ − i. Modulo xⁿ − i,
/// the part of a real product that wraps around comes back imaginary, so real sequences need no padding.
/// </summary>
/// <remarks>
/// It splits each block, a remainder modulo xᵐ − r, into the remainders modulo x^(m/2) − √r and x^(m/2) + √r. That takes one
/// twiddle factor √r per block and no reordering. The blocks form a binary tree: the root is node 1, and the halves of node k are
/// nodes 2k and 2k + 1.
/// </remarks>
internal sealed class RightAngleTransform
{
    /// <summary>Longer blocks go depth first, to stay in the cache. The others go level by level, to save calls.</summary>
    private const int MaxLevelByLevelLength = 64;

    /// <summary>√r for each node of the tree.</summary>
    private readonly Complex[] twiddles;

    /// <param name="size">The length n, which is a power of two.</param>
    public RightAngleTransform(int size)
    {
        // The root's √i has the angle π/4. A first half takes the square root of its parent's √r, and a second half that of −√r.
        double[] angles = new double[size];
        angles[1] = Math.PI / 4;
        for (int node = 2; node < size; node++)
        {
            angles[node] = (angles[node / 2] + (node % 2 * Math.PI)) / 2;
        }

        twiddles = Array.ConvertAll(angles, angle => Complex.FromPolarCoordinates(1, angle));
    }

    /// <summary>Transforms in place. The data are the real parts followed by the imaginary ones.</summary>
    public void Forward<V>(Span<V> data)
        where V : unmanaged, ILanes<V> => Forward(data[..twiddles.Length], data[twiddles.Length..], node: 1);

    /// <summary>Undoes <see cref="Forward{V}(Span{V})"/>, except that the result is multiplied by the size.</summary>
    public void Inverse<V>(Span<V> data)
        where V : unmanaged, ILanes<V> => Inverse(data[..twiddles.Length], data[twiddles.Length..], node: 1);

    private void Forward<V>(Span<V> re, Span<V> im, int node)
        where V : unmanaged, ILanes<V>
    {
        int blocks = 1;
        for (int half = re.Length / 2; half > 0; half /= 2)
        {
            for (int block = 0; block < blocks; block++)
            {
                V cos = twiddles[(node * blocks) + block].Real;
                V sin = twiddles[(node * blocks) + block].Imaginary;
                int start = 2 * half * block;
                int middle = start + half;
                for (int low = start; low < middle; low++)
                {
                    // The butterfly (low, high) → (low + √r·high, low − √r·high).
                    int high = low + half;
                    V turnedRe = V.MultiplyAdd(cos, re[high], -(sin * im[high]));
                    V turnedIm = V.MultiplyAdd(cos, im[high], sin * re[high]);
                    V lowRe = re[low];
                    V lowIm = im[low];
                    re[low] = lowRe + turnedRe;
                    re[high] = lowRe - turnedRe;
                    im[low] = lowIm + turnedIm;
                    im[high] = lowIm - turnedIm;
                }
            }

            if (re.Length > MaxLevelByLevelLength)
            {
                Forward(re[..half], im[..half], 2 * node);
                Forward(re[half..], im[half..], (2 * node) + 1);
                return;
            }

            blocks *= 2;
        }
    }

    private void Inverse<V>(Span<V> re, Span<V> im, int node)
        where V : unmanaged, ILanes<V>
    {
        int half = 1;
        if (re.Length > MaxLevelByLevelLength)
        {
            half = re.Length / 2;
            Inverse(re[..half], im[..half], 2 * node);
            Inverse(re[half..], im[half..], (2 * node) + 1);
        }

        for (int blocks = re.Length / (2 * half); blocks > 0; blocks /= 2)
        {
            for (int block = 0; block < blocks; block++)
            {
                V cos = twiddles[(node * blocks) + block].Real;
                V sin = twiddles[(node * blocks) + block].Imaginary;
                int start = 2 * half * block;
                int middle = start + half;
                for (int low = start; low < middle; low++)
                {
                    // The butterfly (low, high) → (low + high, (low − high)/√r).
                    int high = low + half;
                    V differenceRe = re[low] - re[high];
                    V differenceIm = im[low] - im[high];
                    V sumRe = re[low] + re[high];
                    V sumIm = im[low] + im[high];
                    re[low] = sumRe;
                    im[low] = sumIm;
                    re[high] = V.MultiplyAdd(cos, differenceRe, sin * differenceIm);
                    im[high] = V.MultiplyAdd(cos, differenceIm, -(sin * differenceRe));
                }
            }

            half *= 2;
        }
    }
}
