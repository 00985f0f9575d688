namespace Sojourn.IO.Cells;

/// <summary>The orders in which a date of three plain numbers can be meant. Users know each by its name in lower case.</summary>
internal enum DateOrder
{
    /// <summary>No order has been given or settled.</summary>
    None,

    Dmy,
    Mdy,
    Ymd,
}
