using System.Runtime.CompilerServices;

namespace Sojourn.Ingestion;

/// <summary>What is kept of a subject's last stay row, to check the next against it. The default value stands for no row.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct PreviousRow(in HistoryRow row)
{
    public double Start { get; } = row.Time;

    /// <inheritdoc cref="HistoryRow.End"/>
    public double End { get; } = row.End;

    public RowState State { get; } = row.State;

    public bool Exists { get; } = true;

    /// <summary>Whether the row named another state as the next.</summary>
    public bool EndedInTransition { get; } = row.EndsInTransition;

    /// <summary>Whether the row said that its stay is censored, in so many words or by naming its own state as the next.</summary>
    public bool WasCensored { get; } = row.Next.IsCensored || (row.Next.IsKnown && row.Next.State == row.State);

    /// <summary>Whether the row had a cell for the next state, and left it empty.</summary>
    public bool LeftNextEmpty { get; } = row.Next.IsEmpty;

    public bool HasEnd => !double.IsNaN(End);
}
