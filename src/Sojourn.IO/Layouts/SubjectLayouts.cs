using System.Text;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a whole subject, spread over a range of columns.</summary>
internal abstract class SubjectLayout : RowLayout
{
    private NamePool seen = new();

    protected SubjectLayout(Header header, Layout kind)
        : base(header, kind) => Columns = Range(header);

    public override IEnumerable<Note> Notes =>
        base.Notes.Append(
            new Note(
                $"Read {Words.Count(Columns.Length, "column")}, from {Words.Quote(Header.Names[Columns[0]])} to {Words.Quote(Header.Names[Columns[^1]])}."
            )
        );

    protected int[] Columns { get; }

    public static int[] Range(Header header)
    {
        (string first, string last) = header.Options.Columns
            ?? throw new SojournException($"this layout needs --columns FIRST:LAST. {header.Listing}");
        (int from, int to) = (header.Named(first, "columns"), header.Named(last, "columns"));
        int[] range = [.. Enumerable.Range(0, Math.Abs(to - from) + 1).Select(i => from + (i * Math.Sign(to - from)))];
        return range.Contains(header.Find(Role.Id))
            ? throw new SojournException(
                $"--columns takes in the id, {Words.Quote(header.Names[header.Find(Role.Id)])}. Narrow the range, or name another --id."
            )
            : range;
    }

    public override void BeginPass() => seen = new NamePool();

    /// <summary>Without an id, a subject is named after its row.</summary>
    protected ReadOnlySpan<byte> SubjectOf(RowReader row, long place)
    {
        int before = seen.Count;
        ReadOnlySpan<byte> id = HasId ? IdOf(row) : Encoding.UTF8.GetBytes(TableRows.RowName(place, before + 1));
        return seen.Intern(id) == before
            ? id
            : throw new SojournException("the subject has a row already. In this layout a subject has one row: is --id the right column?");
    }
}

/// <summary>A column per step.</summary>
internal sealed class WideLayout : SubjectLayout
{
    private readonly bool repeatsColumns;

    public WideLayout(Header header)
        : base(header, Layout.Wide) => repeatsColumns = Names.Intersect(header.Options.StepsRead, StringComparer.OrdinalIgnoreCase).Any();

    private IEnumerable<string> Names => Columns.Select(column => Header.Names[column]);

    public override ReadOptions Remember(ReadOptions options) =>
        base.Remember(options) with
        {
            StepsRead = [.. options.StepsRead.Union(Names)],
        };

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Step, row, sink, place);
        result.RepeatsColumns = repeatsColumns;
        ReadOnlySpan<byte> id = SubjectOf(row, place);
        foreach (int column in Columns)
        {
            result.State = sink.States.Intern(row.Name(column));
            if (!sink.Add(result, id))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A column per state, holding the time at which it was entered.</summary>
internal sealed class MilestonesLayout : SubjectLayout
{
    private readonly List<(double Time, int Position)> reached = [];
    private readonly int end;

    public MilestonesLayout(Header header)
        : base(header, Layout.Milestones)
    {
        end = header.IsGiven(Role.End) || !Columns.Any(header.Candidates(Role.End).Contains) ? Optional(Role.End) : -1;
        Clock = new TimeColumns(header, "columns", [.. Columns, end]);
    }

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Event, row, sink, place);
        ReadOnlySpan<byte> id = SubjectOf(row, place);
        reached.Clear();
        for (int position = 0; position < Columns.Length; position++)
        {
            if (Clock!.ReadOptional(row, Columns[position]) is double time && !double.IsNaN(time))
            {
                reached.Add((time, position));
            }
        }

        reached.Sort();
        result.State = HistoryRow.Missing;
        bool goOn = reached.Count > 0 || sink.Add(result, id);
        foreach ((double time, int position) in reached)
        {
            (result.Time, result.State) = (time, sink.States.Intern(Header.Names[Columns[position]]));
            goOn = goOn && sink.Add(result, id);
        }

        if (reached.Count > 0 && Clock!.ReadOptional(row, end) is double last && !double.IsNaN(last))
        {
            (result.Time, result.Next) =
                last >= result.Time
                    ? (last, HistoryRow.Open)
                    : throw new SojournException(
                        $"observation ends at {Words.Quote(row.Text(end))}, before {Words.Quote(Header.Names[Columns[reached[^1].Position]])}. Is --end the right column?"
                    );
            goOn = goOn && sink.Add(result, id);
        }

        return goOn;
    }
}
