using System.Runtime.CompilerServices;
using Sojourn.Data;

namespace Sojourn.Ingestion;

/// <summary>One row of any layout, with names as indices and times raw. <see cref="Kind"/> says which fields count.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct HistoryRow(RowKind kind)
{
    public RowKind Kind = kind;

    public Lifecycle Lifecycle;

    /// <summary>Whether the row says that its stay began at an unknown time.</summary>
    public bool UnknownStart;

    /// <summary>Whether the row's table has columns of steps that were read before, so that a saved subject would repeat them.</summary>
    public bool RepeatsColumns;

    /// <summary>The index that <see cref="RowSink"/> gives the row's subject, or <see cref="TimedStay.NoSubject"/>.</summary>
    public int Subject;

    public RowState State;
    public NextState Next = NextState.Unstated;

    /// <summary>The index of the row's group and covariates.</summary>
    public int Profile;

    /// <summary>The index of the row's values of the tracked columns.</summary>
    public int TrackedValues;

    public double Time;

    /// <summary>When an interval ends, or NaN if it still goes on.</summary>
    public double End;

    /// <summary>The stay's age when it was first seen.</summary>
    public double Entry;

    public double Weight = 1;
    public RowPlace Place;

    /// <summary>The length of a stay that has no times. No row has an <see cref="End"/> too, so they share a field.</summary>
    public double Length
    {
        readonly get => End;
        set => End = value;
    }

    /// <summary>A measurement in a series, or NaN if it is missing. It shares the same field.</summary>
    public double Measurement
    {
        readonly get => End;
        set => End = value;
    }

    public readonly bool HasSubject => Kind is not (RowKind.LoneStay or RowKind.Count);

    public readonly bool HasTime => Kind is RowKind.Event or RowKind.Transition or RowKind.Interval or RowKind.AtRisk;

    public readonly bool HasEnd => !double.IsNaN(End);

    /// <summary>Whether the row's stay ends in another state. A next state equal to its own means that it is censored.</summary>
    public readonly bool EndsInTransition => Next.IsKnown && Next.State != State;
}
