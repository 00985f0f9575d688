namespace Sojourn.IO.Cells;

/// <summary>One part of a <see cref="DatePattern"/>.</summary>
/// <param name="Field">What it stands for.</param>
/// <param name="Text">The text of a literal, in UTF-8.</param>
internal readonly record struct PatternToken(DateField Field, byte[]? Text = null)
{
    /// <summary>The digits of a number that is written in full, or 0 if this is no such number.</summary>
    public int Width { get; } =
        Field switch
        {
            DateField.Year => 4,
            DateField.DayOfYear => 3,
            DateField.ShortYear or DateField.Month or DateField.Week or DateField.Day => 2,
            DateField.Hour or DateField.Minute or DateField.Second => 2,
            DateField.Quarter or DateField.DayOfWeek => 1,
            _ => 0,
        };
}
