using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>The two columns of one milestone: a time, and a status that says whether it was reached then or observation ended.</summary>
internal sealed record ColumnPair(string Name, Column Time, Column Status);
