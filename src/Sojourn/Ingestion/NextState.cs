using System.Runtime.CompilerServices;

namespace Sojourn.Ingestion;

/// <summary>What a row says follows its stay: a state, or one of three ways of naming none.</summary>
internal readonly struct NextState
{
    private const int EmptyCode = -1;
    private const int CensoredCode = -2;
    private const int UnstatedCode = -3;

    private readonly int code;

    private NextState(int code) => this.code = code;

    /// <summary>The row says that observation ends with its stay still open.</summary>
    public static NextState Censored => new(CensoredCode);

    /// <summary>The table has no column of next states.</summary>
    public static NextState Unstated => new(UnstatedCode);

    /// <summary>Whether the row names a state.</summary>
    public bool IsKnown => code >= 0;

    /// <summary>Whether the row's cell for the next state is empty or holds a missing value.</summary>
    public bool IsEmpty => code == EmptyCode;

    public bool IsUnstated => code == UnstatedCode;

    public bool IsCensored => code == CensoredCode;

    /// <summary>The state named, which has a meaning only where <see cref="IsKnown"/>.</summary>
    public RowState State => RowState.Of(code);

    /// <summary>The content of a cell for the next state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NextState Of(RowState state)
    {
        if (state.IsCensored)
        {
            return Censored;
        }

        return new NextState(state.IsKnown ? state.Index : EmptyCode);
    }
}
