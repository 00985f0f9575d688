namespace Sojourn.IO.Tables;

/// <summary>A column of a table, by its position from 0.</summary>
internal readonly record struct Column(int Index)
{
    /// <summary>A column that the table does not have. Its cell is empty in every row, so it can be read like any other.</summary>
    public static Column None => new(-1);

    public static Column First => new(0);

    public bool Exists => Index >= 0;
}
