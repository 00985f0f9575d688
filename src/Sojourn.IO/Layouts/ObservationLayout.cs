using System.Text;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row holds what was observed at a time or, without times, at the next step. Each observed column gives a row of its own.</summary>
internal sealed class ObservationLayout : RowLayout
{
    private readonly int time;
    private readonly int[] columns;
    private readonly NumberColumn[]? numbers;
    private readonly IReadOnlyList<string> missing;

    public ObservationLayout(Header header)
        : base(header, header.Has(Role.Time) ? Layout.Events : Layout.Sequence)
    {
        time = Optional(Role.Time);
        columns = [.. header.Options.Observe.Select(name => Use("observe", header.Named(name, "observe")))];
        numbers = HoldsNames(header.Options) ? null : [.. columns.Select(column => new NumberColumn(header, "observe", column))];
        missing = header.Options.Missing ?? ["NA", "N/A", "NaN", "null"];
        Clock = time < 0 ? null : new TimeColumns(header, Role.Time.Flag, time);
    }

    /// <summary>Whether what is observed is one column of names: the states, or a categorical column.</summary>
    public static bool HoldsNames(ReadOptions options) =>
        options.Observe.Count == 0
        || (
            options.Observe.Any(options.Categorical.Contains)
            && (
                options.Observe.Count == 1
                    ? true
                    : throw new SojournException("Names can be observed in one column only. Give one with --observe.")
            )
        );

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(time < 0 ? RowKind.Step : RowKind.Event, row, sink, place);
        result.Time = Clock?.Read(row, time) ?? 0;
        for (int i = 0; i < columns.Length; i++)
        {
            (result.State, result.End) = numbers is null ? (sink.States.Intern(row.Name(columns[i])), 0) : (0, ValueOf(row, i));
            sink.Add(result, IdOf(row));
        }

        return true;
    }

    /// <summary>Measurements repeat too, so only a column whose values come in runs is suspected.</summary>
    protected override bool CouldBeId(int column) =>
        base.CouldBeId(column)
        && Header.Values(column).Zip(Header.Values(column).Skip(1)).Count(pair => pair.First != pair.Second)
            < Header.Values(column).Distinct().Count();

    private double ValueOf(RowReader row, int i)
    {
        ReadOnlySpan<byte> cell = row[columns[i]];
        bool isNumber = numbers![i].TryRead(cell, out double value);
        return cell.IsEmpty
            || (
                (!isNumber || Header.Options.Missing is not null)
                && missing.Contains(Encoding.UTF8.GetString(cell).Trim(), StringComparer.OrdinalIgnoreCase)
            )
                ? double.NaN
            : isNumber || NumberColumn.LooksLikeNumber(row.Text(columns[i])) ? numbers[i].Read(row, columns[i])
            : throw new SojournException(
                $"{Words.Quote(row.Text(columns[i]))} in column {Words.Quote(Header.Names[columns[i]])} is not a number. Mend it, list it in --missing, or for names give --emission categorical."
            );
    }
}
