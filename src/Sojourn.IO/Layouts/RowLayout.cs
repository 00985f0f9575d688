using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Turns the rows of one table into history rows.</summary>
internal abstract class RowLayout
{
    private readonly List<(string Flag, int Column)> used = [];
    private readonly Layout kind;
    private readonly int id,
        weight;
    private readonly NumberColumn weights;
    private readonly ProfileColumns? profiles;

    protected RowLayout(Header header, Layout kind)
    {
        (Header, this.kind) = (header, kind);
        (id, weight) = (kind == Layout.Counts ? -1 : Optional(Role.Id), Optional(Role.Weight));
        weights = new NumberColumn(header, Role.Weight.Flag, weight);
        profiles = ProfileColumns.Of(header.Options).Any ? new ProfileColumns(header, Use) : null;

        // Sojourn writes a history without an id under an empty one.
        HasId = id >= 0 && header.Values(id).Any();
    }

    public virtual TimeKind Times => Clock?.Kind ?? TimeKind.None;

    public virtual IEnumerable<Note> Notes =>
        [
            new Note(
                $"Read the {EnumNames.Of(kind)} layout{string.Concat(used.Where(use => use.Flag is not ("covariates" or "by")).Select(use => $", {use.Flag} from {Words.Quote(Header.Names[use.Column])}"))}."
            ),
            .. Clock?.Notes ?? [],
            .. PossibleIds().Length > 0
                ?
                [
                    new Note(
                        $"No id column was found, so all rows are one history. If {Words.List(PossibleIds())} tells subjects apart, name it with --id.",
                        IsWarning: true
                    ),
                ]
                : (Note[])[],
        ];

    protected Header Header { get; }

    protected bool HasId { get; }

    /// <summary>The columns of times, where the layout has any.</summary>
    protected TimeColumns? Clock { get; init; }

    /// <summary>The named columns that nothing reads.</summary>
    protected IEnumerable<int> Unused =>
        Enumerable
            .Range(0, Header.Names.Length)
            .Where(column => Header.Names[column].Length > 0 && !used.Exists(use => use.Column == column));

    /// <summary>Feeds one row of the table to the sink. False if the sink cut the pass short.</summary>
    public abstract bool Emit(RowReader row, RowSink sink, long place);

    public virtual void BeginPass() { }

    /// <summary>Refuses a column that the user named and this layout would ignore.</summary>
    public virtual void Verify()
    {
        Role? ignored = Array.Find(Role.All, role => Header.IsGiven(role) && !used.Exists(use => use.Column == Header.Find(role)));
        if (ignored is not null || (Header.Options.Columns is not null && this is not SubjectLayout))
        {
            throw new SojournException(
                $"--{ignored?.Flag ?? "columns"} has no part in the {EnumNames.Of(kind)} layout. Leave it out, or give another --layout."
            );
        }
    }

    /// <summary>The options with whatever reading this table has settled that a shorter one might not.</summary>
    public virtual ReadOptions Remember(ReadOptions options) => weights.Remember(Clock?.Remember(options) ?? options);

    /// <summary>", subject 'x'" for a message about this row.</summary>
    public string Whose(RowReader row) => row[id].IsEmpty ? "" : $", subject {Words.Quote(row.Text(id))}";

    /// <summary>The state in a column of next states, where "cens" says that the stay is open.</summary>
    protected static int NextOf(RowReader row, int column, RowSink sink) =>
        row.Name(column) is var name && (Ascii.EqualsIgnoreCase(name, "cens") || Ascii.EqualsIgnoreCase(name, "censored"))
            ? HistoryRow.Open
            : sink.States.Intern(name);

    /// <summary>Where rows are taken as one history for want of an id, the unread columns whose values repeat as an id's would.</summary>
    protected string[] PossibleIds() =>
        id >= 0 || Header.Options.Id is not null || this is SubjectLayout or CountsLayout
            ? []
            : [.. Unused.Where(CouldBeId).Select(column => Header.Names[column])];

    protected virtual bool CouldBeId(int column) =>
        Header.Values(column).Distinct().Count() is > 1 and int distinct && 1.5 * distinct <= Header.Values(column).Count();

    protected int Optional(Role role) => Use(role.Flag, Header.Find(role));

    protected int Required(Role role) => Use(role.Flag, Header.Require(role));

    protected int Use(string flag, int column)
    {
        if (column >= 0 && used.Find(use => use.Column == column) is { Flag: string other })
        {
            throw new SojournException(
                $"the column {Words.Quote(Header.Names[column])} cannot be both --{other} and --{flag}. {Header.Listing}"
            );
        }

        if (column >= 0)
        {
            used.Add((flag, column));
        }

        return column;
    }

    /// <summary>What every kind of row has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected HistoryRow Begin(RowKind rowKind, RowReader row, RowSink sink, long place) =>
        new()
        {
            Kind = rowKind,
            Profile = profiles?.Read(row, sink) ?? 0,
            Weight = weight < 0 ? 1 : WeightOf(row),
            Place = place,
        };

    /// <summary>The subject's id; empty where the table has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ReadOnlySpan<byte> IdOf(RowReader row) => row.Name(id) is var name && (!name.IsEmpty || !HasId) ? name : throw NoId();

    private SojournException NoId() =>
        new($"the id in column {Words.Quote(Header.Names[id])} is empty. Fill it in on every row, or name another column with --id.");

    private double WeightOf(RowReader row) =>
        weights.Read(row, weight) is >= 0 and <= Limits.MaxWeight and double value
            ? value
            : throw new SojournException(
                $"the weight {Words.Quote(row.Text(weight))} is negative or too large. Mend it, or name another column with --weight."
            );
}
