namespace Sojourn.Numerics;

internal static class LongConvolution
{
    /// <summary>Kernels shorter than this are summed directly.</summary>
    public const int MinSupport = 640;

    /// <summary>The shortest block, and how many blocks of one level make one of the next.</summary>
    public const int FirstBlock = 64,
        Fan = 8;

    /// <summary>The first input that is not in a finished block, and so is left to the direct sum for outputs at this time.</summary>
    public static int FirstNear(int time) => time / FirstBlock * FirstBlock;
}

/// <summary>
/// The convolution of an input that becomes known step by step with some long kernels, by FFT, in time n·log²n.
/// </summary>
/// <remarks>
/// Time is cut into nested blocks, each level's eight times the last's. When a block begins, it gets all that it is owed by the
/// earlier blocks within the same block of the next level. Each input thus reaches each later output at exactly one level, but
/// for those in the same shortest block, which the caller sums directly. Round-off is about 1e-16 of the largest term, and
/// negative sums are cut to zero.
/// </remarks>
internal sealed class LongConvolution<V>
    where V : unmanaged, ILanes<V>
{
    private readonly List<Level> levels = [];
    private readonly int channels,
        last;
    private int support;

    public LongConvolution(int channels, int last)
    {
        (this.channels, this.last) = (channels, last);
        for (int block = LongConvolution.FirstBlock; block <= last; block *= LongConvolution.Fan)
        {
            levels.Add(new Level(block, Math.Min(LongConvolution.Fan - 1, last / block), channels));
        }
    }

    /// <summary>Takes new kernels, one every stride, that are zero beyond the support.</summary>
    public void Begin(ReadOnlySpan<V> kernels, int stride, int newSupport)
    {
        support = newSupport;
        foreach (Level level in levels)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                ReadOnlySpan<V> kernel = kernels.Slice(channel * stride, support + 1);
                for (int distance = 1; distance <= Reach(level); distance++)
                {
                    // Blocks this far apart meet at the lags on both sides of distance·block.
                    Span<V> spectrum = level.Kernels[(channel * level.Distances) + distance - 1];
                    Load(kernel[Math.Min(kernel.Length, distance * level.Block)..], 1.0 / level.Block, spectrum[..level.Block]);
                    Load(kernel[((distance - 1) * level.Block)..], -1.0 / level.Block, spectrum[level.Block..]);
                    level.Transform.Forward(spectrum);
                }
            }
        }
    }

    /// <summary>Where blocks begin at this time, adds to each channel's output, one every stride, what earlier inputs give them.</summary>
    public void Advance(int time, ReadOnlySpan<V> input, Span<V> outputs, int stride)
    {
        foreach (Level level in levels)
        {
            (int number, int offset) = Math.DivRem(time, level.Block);
            int place = number % LongConvolution.Fan,
                reach = Math.Min(place, Reach(level));
            if (offset != 0 || place == 0)
            {
                continue;
            }

            Span<V> latest = level.Inputs[place - 1],
                sum = level.Inputs[level.Distances];
            input.Slice(time - level.Block, level.Block).CopyTo(latest);
            latest[level.Block..].Clear();
            level.Transform.Forward(latest);
            for (int channel = 0; channel < channels; channel++)
            {
                sum.Clear();
                for (int distance = 1; distance <= reach; distance++)
                {
                    MultiplyAdd(level.Inputs[place - distance], level.Kernels[(channel * level.Distances) + distance - 1], sum);
                }

                level.Transform.Inverse(sum);
                Span<V> output = outputs.Slice((channel * stride) + time, Math.Min(level.Block, last + 1 - time));
                for (int i = 0; i < output.Length; i++)
                {
                    output[i] = V.Max(output[i] + sum[i], 0.0);
                }
            }
        }
    }

    private static void Load(ReadOnlySpan<V> from, double scale, Span<V> to)
    {
        int count = Math.Min(from.Length, to.Length);
        for (int i = 0; i < count; i++)
        {
            to[i] = from[i] * scale;
        }

        to[count..].Clear();
    }

    private static void MultiplyAdd(ReadOnlySpan<V> a, ReadOnlySpan<V> b, Span<V> sum)
    {
        for (int re = 0, im = sum.Length / 2; im < sum.Length; re++, im++)
        {
            sum[re] = V.MultiplyAdd(a[re], b[re], sum[re]) - (a[im] * b[im]);
            sum[im] = V.MultiplyAdd(a[re], b[im], V.MultiplyAdd(a[im], b[re], sum[im]));
        }
    }

    /// <summary>The furthest apart that two blocks can be and still be linked by the kernel.</summary>
    private int Reach(Level level) => Math.Min(level.Distances, ((support - 1) / level.Block) + 1);

    /// <summary>Spectra, each its real parts and then its imaginary ones: of the kernels, of the finished input blocks, and of one sum.</summary>
    private sealed class Level(int block, int distances, int channels)
    {
        public int Block => block;

        public int Distances => distances;

        public RightAngleTransform Transform { get; } = new(block);

        public LaneGrid<V> Kernels { get; } = new(channels * distances, 2 * block);

        public LaneGrid<V> Inputs { get; } = new(distances + 1, 2 * block);
    }
}
