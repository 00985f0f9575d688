namespace Sojourn.Numerics;

/// <summary>The sizes of <see cref="LongConvolution{V}"/>, which are the same at every lane width.</summary>
internal static class LongConvolution
{
    /// <summary>Kernels shorter than this are summed directly.</summary>
    public const int MinSupport = 640;

    /// <summary>The length of the blocks of the lowest level.</summary>
    public const int ShortestBlock = 64;

    /// <summary>How many blocks of one level make one block of the next, their parent.</summary>
    public const int BlocksPerParent = 8;

    /// <summary>The first input that is not in a finished block, and so is left to the direct sum for outputs at this time.</summary>
    public static int FirstNear(int time) => time / ShortestBlock * ShortestBlock;
}

/// <summary>
/// Online convolution by FFT: an input that becomes known step by step is convolved with some long kernels, in time n·log²n.
/// </summary>
/// <remarks>
/// Time is cut into nested blocks, which are eight times as long at each level as at the one below. When a block begins, it receives
/// the contributions of the earlier blocks that have the same parent. So each input reaches each later output at exactly one level,
/// unless both are in the same shortest block. The caller sums those pairs directly. Round-off is about 1e-16 of the largest term,
/// and negative sums are cut to zero.
/// </remarks>
internal sealed class LongConvolution<V>
    where V : unmanaged, ILanes<V>
{
    private readonly List<Level> levels = [];
    private readonly int channels;
    private readonly int lastTime;

    /// <summary>The longest lag at which a kernel may differ from zero.</summary>
    private int support;

    /// <param name="channels">The number of kernels, each of which has its own output.</param>
    /// <param name="last">The last time for which outputs are wanted.</param>
    public LongConvolution(int channels, int last)
    {
        this.channels = channels;
        lastTime = last;
        for (int blockLength = LongConvolution.ShortestBlock; blockLength <= last; blockLength *= LongConvolution.BlocksPerParent)
        {
            int maxDistance = Math.Min(LongConvolution.BlocksPerParent - 1, last / blockLength);
            levels.Add(new Level(blockLength, maxDistance, channels));
        }
    }

    /// <summary>Starts again with new kernels, which lie one stride apart and are zero beyond the support.</summary>
    public void Begin(ReadOnlySpan<V> kernels, int stride, int newSupport)
    {
        support = newSupport;
        foreach (Level level in levels)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                ReadOnlySpan<V> kernel = kernels.Slice(channel * stride, support + 1);
                for (int distance = 1; distance <= MaxLinkedDistance(level); distance++)
                {
                    TransformKernel(level, kernel, distance, level.KernelSpectrum(channel, distance));
                }
            }
        }
    }

    /// <summary>For each block that begins at this time, adds what earlier inputs give it. The outputs lie one stride apart.</summary>
    public void Advance(int time, ReadOnlySpan<V> input, Span<V> outputs, int stride)
    {
        foreach (Level level in levels)
        {
            int length = level.BlockLength;
            int placeInParent = time / length % LongConvolution.BlocksPerParent;
            bool beginsBlock = time % length == 0;
            if (!beginsBlock || placeInParent == 0)
            {
                continue;
            }

            Span<V> justFinished = level.InputSpectrum(placeInParent - 1);
            input.Slice(time - length, length).CopyTo(justFinished);
            justFinished[length..].Clear();
            level.Transform.Forward(justFinished);

            int maxDistance = Math.Min(placeInParent, MaxLinkedDistance(level));
            Span<V> sum = level.Sum;
            for (int channel = 0; channel < channels; channel++)
            {
                sum.Clear();
                for (int distance = 1; distance <= maxDistance; distance++)
                {
                    AddProduct(level.InputSpectrum(placeInParent - distance), level.KernelSpectrum(channel, distance), sum);
                }

                level.Transform.Inverse(sum);
                Span<V> output = outputs.Slice((channel * stride) + time, Math.Min(length, lastTime + 1 - time));
                for (int i = 0; i < output.Length; i++)
                {
                    output[i] = V.Max(output[i] + sum[i], 0.0);
                }
            }
        }
    }

    /// <summary>Makes the spectrum of the part of a kernel that links two blocks this many blocks apart.</summary>
    private static void TransformKernel(Level level, ReadOnlySpan<V> kernel, int distance, Span<V> spectrum)
    {
        // Such blocks meet at the lags within one block on either side of distance·length. The longer lags are the real parts.
        // The shorter ones are multiplied by −i, because the terms that they give wrap around, which multiplies them by i.
        int length = level.BlockLength;
        ReadOnlySpan<V> longerLags = kernel[Math.Min(kernel.Length, distance * length)..];
        ReadOnlySpan<V> shorterLags = kernel[((distance - 1) * length)..];

        // Dividing by the length here cancels the factor that the inverse transform leaves.
        CopyScaled(longerLags, 1.0 / length, spectrum[..length]);
        CopyScaled(shorterLags, -1.0 / length, spectrum[length..]);
        level.Transform.Forward(spectrum);
    }

    /// <summary>Fills the destination with scaled values, and with zeros where the source is shorter.</summary>
    private static void CopyScaled(ReadOnlySpan<V> source, double scale, Span<V> destination)
    {
        int count = Math.Min(source.Length, destination.Length);
        for (int i = 0; i < count; i++)
        {
            destination[i] = source[i] * scale;
        }

        destination[count..].Clear();
    }

    /// <summary>Adds the complex product of two spectra to a third.</summary>
    private static void AddProduct(ReadOnlySpan<V> a, ReadOnlySpan<V> b, Span<V> sum)
    {
        int length = sum.Length / 2;
        for (int re = 0; re < length; re++)
        {
            int im = length + re;
            sum[re] = V.MultiplyAdd(a[re], b[re], sum[re]) - (a[im] * b[im]);
            sum[im] = V.MultiplyAdd(a[re], b[im], V.MultiplyAdd(a[im], b[re], sum[im]));
        }
    }

    /// <summary>The furthest apart that two blocks can be and still be linked by the kernel.</summary>
    private int MaxLinkedDistance(Level level) => Math.Min(level.MaxDistance, ((support - 1) / level.BlockLength) + 1);

    /// <summary>The spectra for blocks of one length. Each holds its real parts and then its imaginary ones.</summary>
    private sealed class Level(int blockLength, int maxDistance, int channels)
    {
        private readonly LaneGrid<V> kernels = new(channels * maxDistance, 2 * blockLength);

        /// <summary>A row for each finished block of the present parent, and a last one for <see cref="Sum"/>.</summary>
        private readonly LaneGrid<V> inputs = new(maxDistance + 1, 2 * blockLength);

        public int BlockLength => blockLength;

        /// <summary>The furthest apart that two blocks with the same parent can be.</summary>
        public int MaxDistance => maxDistance;

        public RightAngleTransform Transform { get; } = new(blockLength);

        /// <summary>Scratch space for one channel's sum of products.</summary>
        public Span<V> Sum => inputs[maxDistance];

        public Span<V> KernelSpectrum(int channel, int distance) => kernels[(channel * maxDistance) + distance - 1];

        public Span<V> InputSpectrum(int placeInParent) => inputs[placeInParent];
    }
}
