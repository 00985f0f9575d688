using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>
/// A row holds what was observed at a time or, without times, at the next step. Each observed column gives a history row of its own.
/// </summary>
internal sealed class ObservationLayout : RowLayout
{
    private readonly Column time;
    private readonly Column[] observed;

    /// <summary>A reader for each observed column, or null where the one column holds names.</summary>
    private readonly NumberColumn[]? numbers;

    public ObservationLayout(ColumnFinder finder)
        : base(finder, finder.Has(Role.Time) ? Layout.Events : Layout.Sequence)
    {
        var times = new TimeRoles(finder, Uses);
        time = times.Optional(Role.Time);
        observed = [.. Options.Observe.Select(name => Uses.Required(Role.Observed.NamedAs(name)))];
        if (!HoldsNames(Options))
        {
            numbers = Array.ConvertAll(observed, column => new NumberColumn(Header, Options, Option.Observe, column));
        }

        Clock = time.Exists ? times.Clock(Option.Time, time) : null;
    }

    protected override TimeColumns? Clock { get; }

    /// <summary>Whether what is observed is one column of names: the states, or a categorical column.</summary>
    public static bool HoldsNames(ReadOptions options)
    {
        if (options.Observe.Count == 0)
        {
            return true;
        }

        bool anyIsCategorical = options.Observe.Any(options.Categorical.Contains);
        if (anyIsCategorical && options.Observe.Count > 1)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"Names can be observed in one column only. Give one with {Option.Observe}."
            );
        }

        return anyIsCategorical;
    }

    public override bool Emit(RowReader row, RowSink sink, RowPlace place)
    {
        HistoryRow result = NewRow(time.Exists ? RowKind.Event : RowKind.Step, row, sink, place);
        result.Time = Clock?.Read(row, time) ?? 0;
        for (int index = 0; index < observed.Length; index++)
        {
            if (numbers is null)
            {
                result.State = sink.States.Intern(row.Name(observed[index]));
            }
            else
            {
                result.Measurement = MeasurementIn(row, observed[index], numbers[index]);
            }

            if (!sink.Add(result, IdOf(row)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Measurements repeat too, so a column is suspected only if each of its values comes in a single run.</summary>
    protected override bool CouldBeId(Column column)
    {
        string[] values = [.. Header.Values(column)];
        int changes = values.Zip(values.Skip(1)).Count(pair => pair.First != pair.Second);
        return base.CouldBeId(column) && changes < values.Distinct().Count();
    }

    /// <summary>The number in a cell, or NaN where it is missing.</summary>
    private double MeasurementIn(RowReader row, Column column, NumberColumn reader)
    {
        ReadOnlySpan<byte> cell = row[column];
        bool isNumber = reader.TryRead(cell, out double value);

        // Only the user's own list can make a number, such as -999, mean that the value is missing.
        bool mayBeMissing = !isNumber || Options.Missing is not null;
        if (cell.IsEmpty || (mayBeMissing && SpellsMissing(cell)))
        {
            return double.NaN;
        }

        if (isNumber)
        {
            return value;
        }

        // A number with the wrong decimal mark is left to the column's reader, whose error says so.
        if (NumberText.LooksLikeNumber(row.Text(column)))
        {
            return reader.Read(row, column);
        }

        throw new SojournException(
            ErrorCode.InvalidValue,
            $"{Words.Quote(row.Text(column))} in column {Header.Quoted(column)} is not a number. "
                + $"Mend it, list it in {Option.Missing}, or for names give {Option.Emission.SetToMember("Emission.Categorical")}."
        );
    }

    private bool SpellsMissing(ReadOnlySpan<byte> cell)
    {
        IReadOnlyList<string> spellings = Options.Missing ?? StateNames.UsualMissing;
        return spellings.Contains(Encoding.UTF8.GetString(cell).Trim(), StringComparer.OrdinalIgnoreCase);
    }
}
