using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>Takes a layout's columns of times, any of which may be split into a date and a time of day.</summary>
internal sealed class TimeRoles(ColumnFinder finder, ColumnUses uses)
{
    private static readonly Role TimeOfDay = new("time of day", null, _ => null);

    /// <summary>The columns of a range, without those that hold the time of day for another in it.</summary>
    public static Column[] WithoutTimesOfDay(ColumnFinder finder, Column[] range)
    {
        TimePairing pairing = NewPairing(finder);
        bool HasDateBeside(Column column, int index) => range.Skip(index - 1).Take(3).Any(date => pairing.ArePair(date, column));

        return [.. range.Where((column, index) => !HasDateBeside(column, index))];
    }

    /// <summary>Takes the column for a role, which must be there.</summary>
    public Column Required(Role role) => DateOfPair(role) is Column date ? uses.Take(role, date) : uses.Required(role);

    /// <summary>Takes the column for a role, or gives <see cref="Column.None"/>.</summary>
    public Column Optional(Role role) => DateOfPair(role) is Column date ? uses.Take(role, date) : uses.Optional(role);

    /// <summary>The reader of some columns of times. It takes the columns that go with them, so the layout must have its others.</summary>
    /// <param name="option">The option that names the columns.</param>
    /// <param name="columns">The columns, in the order in which a row's times follow one another.</param>
    public TimeColumns Clock(Option option, params Column[] columns)
    {
        var clock = new TimeColumns(finder.Header, finder.Options, option, columns, [.. uses.Unused], uses.ColumnOf(Role.Id));
        foreach (TimeSource source in clock.Sources)
        {
            if (source.TimeOfDay is { Column: Column timeOfDay })
            {
                // One column of the pair has its role already, and the other is taken as its partner.
                if (columns.Contains(source.Date))
                {
                    uses.Take(TimeOfDay, timeOfDay);
                }
                else
                {
                    uses.Take(Role.Date, source.Date);
                }
            }
        }

        return clock;
    }

    private static TimePairing NewPairing(ColumnFinder finder) => new(finder.Header, new TimeFormat(finder.Options.DateFormat));

    /// <summary>Where both halves of a time fit a role, as start_date and start_time do, the one with the date.</summary>
    private Column? DateOfPair(Role role)
    {
        if (finder.Candidates(role) is not [Column first, Column second])
        {
            return null;
        }

        TimePairing pairing = NewPairing(finder);
        if (pairing.ArePair(first, second))
        {
            return first;
        }

        return pairing.ArePair(second, first) ? second : null;
    }
}
