using System.Runtime.CompilerServices;

namespace Sojourn.Numerics;

/// <summary>A matrix of vectors, stored row by row in one <see cref="LaneBuffer{V}"/>. It starts as zeros.</summary>
internal readonly struct LaneGrid<V>(int rows, int columns)
    where V : unmanaged, ILanes<V>
{
    private readonly LaneBuffer<V> cells = new(checked(rows * columns));

    public int Columns => columns;

    /// <summary>All rows, one after another.</summary>
    public Span<V> All => cells.Span;

    public Span<V> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells.Span.Slice(row * columns, columns);
    }
}
