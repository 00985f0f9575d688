using Sojourn.Diagnostics;

namespace Sojourn.Time;

/// <summary>
/// Numbers the steps of the clock that all subjects share. Where the data's times lie on a grid, as dates do with a step of a day, a
/// cell is one of its points. Otherwise a cell is a whole day, hour or month, and holds the times within it.
/// </summary>
/// <param name="Grid">The steps.</param>
/// <param name="Anchor">The raw time at which cell 0 lies or begins.</param>
/// <param name="IsOnGrid">Whether cells are points.</param>
internal sealed record DateGrid(TimeGrid Grid, double Anchor, bool IsOnGrid)
{
    /// <summary>Times count as lying on a grid if this share of them does.</summary>
    private const double MinShareOnGrid = 0.9;

    /// <summary>The cells for some raw times, of which there must be one at least.</summary>
    public static DateGrid For(TimeGrid grid, double[] times)
    {
        double earliest = times.Min();
        bool IsWhole(double steps) => Math.Abs(steps - Math.Round(steps)) <= grid.Slack;
        if (!grid.IsDated || times.Count(time => IsWhole(grid.Between(earliest, time))) >= MinShareOnGrid * times.Length)
        {
            return new DateGrid(grid, earliest, IsOnGrid: true);
        }

        DateTime day = Moment.DateOf(grid.ToCalendar(earliest)).Date;
        DateTime start = grid.IsCalendar ? day.AddDays(1 - day.Day) : day;
        return new DateGrid(grid, grid.ToRaw(start, Option.Step), IsOnGrid: false);
    }

    /// <summary>The cell in which something happened.</summary>
    public int CellOf(double raw) => Whole(Math.Floor(Grid.Between(Anchor, raw) + (IsOnGrid ? 0.5 : 0)));

    /// <summary>The last cell that had passed, or mostly passed, by a time.</summary>
    public int LastCellBy(double raw) => Whole(TimeGrid.RoundHalfUp(Grid.Between(Anchor, raw)) - (IsOnGrid ? 0 : 1));

    /// <summary>The raw time that stands for a cell: its point, or its middle.</summary>
    public double TimeOf(int cell) => IsOnGrid ? StartOf(cell) : MiddleOf(cell);

    public double StartOf(int cell) => Grid.After(Anchor, cell);

    /// <summary>The latest raw time whose values act in a cell. The ends of months differ by a few days, and count as alike.</summary>
    public double LatestActingIn(int cell) => TimeOf(cell) + (Grid.Slack * Grid.StepInRawTime());

    /// <summary>The first cell in which a value dated at a raw time acts.</summary>
    public int FirstCellUnder(double raw)
    {
        int cell = CellOf(raw);
        return raw <= LatestActingIn(cell) ? cell : cell + 1;
    }

    /// <summary>Keeps sums of cells and steps from overflowing, whatever time a user gives.</summary>
    private static int Whole(double cell) => (int)Math.Clamp(cell, int.MinValue / 4, int.MaxValue / 4);

    /// <summary>In working time, half way to the next cell on the calendar may be the weekend.</summary>
    private double MiddleOf(int cell) => Grid.Work is null ? (StartOf(cell) + StartOf(cell + 1)) / 2 : Grid.After(Anchor, cell + 0.5);
}
