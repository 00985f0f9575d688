namespace Sojourn.Time;

internal enum TimeKind
{
    /// <summary>Rows are steps, so the step is only a label.</summary>
    None,
    Number,
    Date,
}
