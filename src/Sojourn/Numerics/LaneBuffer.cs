using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Numerics;

/// <summary>An array of lanes that starts on a cache line. Ordinary arrays do not, and then every wide load reads two lines.</summary>
internal readonly struct LaneBuffer<V>
    where V : unmanaged, ILanes<V>
{
    private const int CacheLine = 64;
    private readonly double[] store;
    private readonly int offset;

    public LaneBuffer(int length, bool zeroed = true)
    {
        int doubles = checked((length * V.Count) + (CacheLine / sizeof(double)));
        store = zeroed ? GC.AllocateArray<double>(doubles, pinned: true) : GC.AllocateUninitializedArray<double>(doubles, pinned: true);
        offset = (int)(-(long)Marshal.UnsafeAddrOfPinnedArrayElement(store, 0) & (CacheLine - 1)) / sizeof(double);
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
}

/// <summary>Rows of lanes of one length, in one allocation.</summary>
internal readonly struct LaneGrid<V>(int rows, int columns)
    where V : unmanaged, ILanes<V>
{
    private readonly LaneBuffer<V> cells = new(checked(rows * columns));

    public int Columns => columns;

    public Span<V> All => cells.Span;

    public Span<V> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells.Span.Slice(row * columns, columns);
    }
}
