using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>A row is a whole subject, spread over a range of columns.</summary>
internal abstract class SubjectLayout : RowLayout
{
    /// <summary>The subjects that have had their row in this pass.</summary>
    private NamePool seen = new();

    protected SubjectLayout(ColumnFinder finder, Layout kind)
        : base(finder, kind) => Range = RangeOf(finder);

    protected SubjectLayout(ColumnFinder finder, Layout kind, Column[] range)
        : base(finder, kind) => Range = range;

    protected Column[] Range { get; }

    protected override bool ReadsRange => true;

    /// <summary>The columns from the first that the user named to the last, which may run from right to left.</summary>
    public static Column[] RangeOf(ColumnFinder finder)
    {
        Header header = finder.Header;
        if (finder.Options.Columns is not { } names)
        {
            throw new SojournException(ErrorCode.MissingOption, $"this layout needs {Option.Columns:FIRST:LAST}. {header.Listing}");
        }

        int first = finder.Require(Role.EndOfRange.NamedAs(names.First)).Index;
        int last = finder.Require(Role.EndOfRange.NamedAs(names.Last)).Index;
        int direction = Math.Sign(last - first);
        Column[] range = [.. Enumerable.Range(0, Math.Abs(last - first) + 1).Select(offset => new Column(first + (offset * direction)))];

        Column id = finder.Options.Layout == Layout.Columns ? Column.None : finder.Find(Role.Id);
        if (range.Contains(id))
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{Option.Columns} takes in the id, {header.Quoted(id)}. Narrow the range, or name another {Option.Id}."
            );
        }

        return range;
    }

    public override IEnumerable<Note> Notes() => base.Notes().Append(new Note(NoteCode.ColumnRange, DescribeRange()));

    public override void BeginPass() => seen = new NamePool();

    protected virtual Message DescribeRange() =>
        $"Read {Words.Count(Range.Length, "column")}, from {Header.Quoted(Range[0])} to {Header.Quoted(Range[^1])}.";

    /// <summary>The id of the row's subject, which must not have had a row before.</summary>
    protected ReadOnlySpan<byte> NewSubjectOf(RowReader row, RowPlace place)
    {
        int earlierRows = seen.Count;
        ReadOnlySpan<byte> id = HasId ? IdOf(row) : Encoding.UTF8.GetBytes(NameAfterRow(place.Table, earlierRows + 1));
        if (seen.Intern(id) < earlierRows)
        {
            throw new SojournException(
                ErrorCode.DuplicateInput,
                $"the subject has a row already. In this layout a subject has one row: is {Option.Id} the right column?"
            );
        }

        return id;
    }

    /// <summary>Names a subject that has no id: "3" in the third row of the first table, and "2-3" in that of the second.</summary>
    private static string NameAfterRow(int table, int row) =>
        table == 0 ? Words.Number(row) : $"{Words.Number(table + 1)}-{Words.Number(row)}";
}
