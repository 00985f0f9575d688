using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Numerics;

/// <summary>An array of vectors that starts on a cache line. Ordinary arrays do not, and then every wide load reads two lines.</summary>
internal readonly struct LaneBuffer<V>
    where V : unmanaged, ILanes<V>
{
    private const int CacheLineBytes = 64;

    /// <summary>Buffers of more than 64 MiB are not kept for reuse.</summary>
    private const int MaxPooledDoubles = 1 << 23;

    private readonly double[] store;

    /// <summary>The index of the store's first double that begins a cache line.</summary>
    private readonly int offset;

    public LaneBuffer(int length, bool zeroed = true)
        : this(AllocatePinned(DoublesFor(length), zeroed), length) { }

    private LaneBuffer(double[] store, int length)
    {
        // A pooled array is not pinned. If the collector moves it, the buffer only loses its alignment.
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(store, 0);
        int bytesToNextLine = (int)(-address & (CacheLineBytes - 1));
        this.store = store;
        offset = bytesToNextLine / sizeof(double);
        Length = length;
    }

    public int Length { get; }

    public Span<V> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, V>(ref store[offset]), Length);
    }

    public ref V this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Span[index];
    }

    /// <summary>Borrows a buffer that is not cleared. Getting fresh pages of memory costs more than filling them does.</summary>
    public static LaneBuffer<V> Rent(int length)
    {
        int doubles = DoublesFor(length);
        if (doubles > MaxPooledDoubles)
        {
            return new LaneBuffer<V>(length, zeroed: false);
        }

        return new LaneBuffer<V>(ArrayPool<double>.Shared.Rent(doubles), length);
    }

    /// <summary>Gives back a buffer that came from <see cref="Rent"/>. It must not be used afterwards.</summary>
    public void Return()
    {
        if (DoublesFor(Length) <= MaxPooledDoubles)
        {
            ArrayPool<double>.Shared.Return(store);
        }
    }

    /// <summary>The size of a store for this many vectors, with one cache line to spare for the alignment.</summary>
    private static int DoublesFor(int length) => checked((length * V.Count) + (CacheLineBytes / sizeof(double)));

    private static double[] AllocatePinned(int doubles, bool zeroed) =>
        zeroed ? GC.AllocateArray<double>(doubles, pinned: true) : GC.AllocateUninitializedArray<double>(doubles, pinned: true);
}
