using Sojourn.IO.Layouts;

namespace Sojourn.IO;

/// <summary>Reads the small tables that go with a model: a series, a scenario, or a list of holidays.</summary>
public static class TimedValuesFile
{
    /// <summary>Reads a table with a column of times, perhaps one of ids, and columns of values.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How the data are read. Its names of columns and its date format apply where they fit this file.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="SojournException">The file cannot be read; the message names the line and the cure.</exception>
    public static IReadOnlyList<TimedValues> Read(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using var table = new SideTable(path, options ?? new ReadOptions(), cancellation);
        return table.ReadTimedValues();
    }

    /// <summary>Reads a schedule of arrivals, with the columns <c>time</c>, <c>state</c> and <c>rate</c>.</summary>
    /// <exception cref="SojournException">The file cannot be read; the message names the line and the cure.</exception>
    public static IReadOnlyList<ArrivalRate> ReadArrivals(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        using var table = new SideTable(path, options ?? new ReadOptions(), cancellation);
        return table.ReadArrivals();
    }

    /// <summary>Reads a list of dates, with or without a header. Other columns, such as the holidays' names, are passed over.</summary>
    /// <exception cref="SojournException">The file cannot be read; the message names the line and the cure.</exception>
    public static IReadOnlyList<DateOnly> ReadDays(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using var table = new SideTable(path, options ?? new ReadOptions(), cancellation);
        return table.ReadDays();
    }
}
