using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sojourn.Numerics;

/// <summary>An array of lanes that starts on a cache line. Ordinary arrays do not, and then every wide load reads two lines.</summary>
internal readonly struct LaneBuffer<V>
    where V : unmanaged, ILanes<V>
{
    private const int CacheLine = 64,
        MaxPooled = 1 << 23;
    private readonly double[] store;
    private readonly int offset;

    public LaneBuffer(int length, bool zeroed = true)
        : this(
            zeroed
                ? GC.AllocateArray<double>(Doubles(length), pinned: true)
                : GC.AllocateUninitializedArray<double>(Doubles(length), pinned: true),
            length
        )
    { }

    private LaneBuffer(double[] store, int length) =>
        (this.store, offset, Length) = (
            store,
            (int)(-(long)Marshal.UnsafeAddrOfPinnedArrayElement(store, 0) & (CacheLine - 1)) / sizeof(double),
            length
        );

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

    /// <summary>Borrows a buffer that is not cleared. Fresh pages cost more than filling them does; the largest are not kept.</summary>
    public static LaneBuffer<V> Rent(int length) =>
        Doubles(length) <= MaxPooled ? new(ArrayPool<double>.Shared.Rent(Doubles(length)), length) : new(length, zeroed: false);

    public void Return()
    {
        if (Doubles(Length) <= MaxPooled)
        {
            ArrayPool<double>.Shared.Return(store);
        }
    }

    private static int Doubles(int length) => checked((length * V.Count) + (CacheLine / sizeof(double)));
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
