namespace Sojourn.IO.Cells;

/// <summary>A run of digits in a date or a time. Its length tells 2024 from 24, and is 0 where there were no digits.</summary>
internal readonly record struct Digits(int Value, int Length)
{
    // These two split a compact form, such as 20240131 or 183005, from its end.
    public int LastPair => Value % 100;

    public Digits WithoutLastPair => new(Value / 100, Length - 2);
}
