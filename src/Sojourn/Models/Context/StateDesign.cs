using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// The terms of one state, which each of its transitions has with coefficients of its own. Their columns run axis by axis.
/// </summary>
internal sealed class StateDesign
{
    public StateDesign(StateScales scales, ContextScales shared)
    {
        Scales = scales;
        Shared = shared;
        Subject = new SubjectAxis(Terms, scales, shared);
        SubjectColumns = Terms.ColumnCount;
        Age = new AgeAxis(Terms, scales);
        Clock = scales.ClockRange.Length > 0 ? new ClockAxis(Terms, scales, shared) : null;
        FirstDateColumn = Terms.ColumnCount;
        Date = shared.HasDates ? new DateAxis(new DateTerms(Terms, shared), shared, shared.Series) : null;
    }

    public StateScales Scales { get; }

    public ContextScales Shared { get; }

    public TermList Terms { get; } = new();

    public SubjectAxis Subject { get; }

    /// <summary>How many columns the subject's terms have. They come first.</summary>
    public int SubjectColumns { get; }

    public AgeAxis Age { get; }

    public ClockAxis? Clock { get; }

    /// <summary>The first column of the date's terms, which come last.</summary>
    public int FirstDateColumn { get; }

    public DateAxis? Date { get; }
}
