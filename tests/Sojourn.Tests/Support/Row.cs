using System.Globalization;

namespace Sojourn.Tests;

/// <summary>One row of a CSV file, by the names of its columns.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
}
