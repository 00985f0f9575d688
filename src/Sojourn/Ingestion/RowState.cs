namespace Sojourn.Ingestion;

/// <summary>The state that a row shows: one of those that <see cref="StateNames"/> has numbered, or a missing one.</summary>
internal readonly record struct RowState
{
    private const int MissingCode = -1;
    private const int CensoredCode = -2;
    private const int NoneCode = int.MinValue;

    private RowState(int code) => Index = code;

    /// <summary>The row does not say which state the subject was in.</summary>
    public static RowState Missing => new(MissingCode);

    /// <summary>The row holds one of the values that mean that observation ends there.</summary>
    public static RowState Censored => new(CensoredCode);

    /// <summary>There has been no such row yet. Only a <see cref="Cursor"/> holds this.</summary>
    public static RowState None => new(NoneCode);

    /// <summary>The state's index, which has a meaning only where <see cref="IsKnown"/>.</summary>
    public int Index { get; }

    public bool IsKnown => Index >= 0;

    public bool IsMissing => Index == MissingCode;

    public bool IsCensored => Index == CensoredCode;

    public bool IsNone => Index == NoneCode;

    public static RowState Of(int index) => new(index);

    // The generated comparison goes through a comparer, and this one is made several times for each row.
    public bool Equals(RowState other) => Index == other.Index;

    public override int GetHashCode() => Index;
}
