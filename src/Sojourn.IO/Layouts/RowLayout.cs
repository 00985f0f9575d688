namespace Sojourn.IO;

/// <summary>Turns the rows of one table into history rows.</summary>
internal abstract class RowLayout
{
    private readonly List<(string Flag, int Column)> used = [];
    private readonly string kind;
    private readonly int id;

    protected RowLayout(Header header, Layout kind)
    {
        (Header, this.kind) = (header, EnumNames.Of(kind));
        id = Optional(Role.Id);
    }

    public abstract TimeKind Times { get; }

    public virtual IEnumerable<Note> Notes =>
        [new Note($"Read the {kind} layout: {string.Join(", ", used.Select(column => $"--{column.Flag} {Words.Quote(Header.Names[column.Column])}"))}.")];

    protected Header Header { get; }

    protected bool HasId => id >= 0;

    /// <summary>The named columns that nothing reads.</summary>
    protected IEnumerable<int> Unused =>
        Enumerable.Range(0, Header.Names.Length).Where(column => Header.Names[column].Length > 0 && !used.Exists(use => use.Column == column));

    /// <summary>Feeds one row of the table to the sink. False if the sink cut the pass short.</summary>
    public abstract bool Emit(RowReader row, RowSink sink, long place);

    public virtual void BeginPass()
    {
    }

    /// <summary>The options with whatever reading this table has settled that a shorter one might not.</summary>
    public virtual ReadOptions Remember(ReadOptions options) => options;

    /// <summary>", subject 'x'" for a message about this row.</summary>
    public string Whose(RowReader row) => row[id].IsEmpty ? "" : $", subject {Words.Quote(row.Text(id))}";

    protected int Optional(Role role) => Use(role.Flag, Header.Find(role));

    protected int Required(Role role) => Use(role.Flag, Header.Require(role));

    protected int Use(string flag, int column)
    {
        if (column >= 0 && used.Find(use => use.Column == column) is { Flag: string other })
        {
            throw new SojournException($"the column {Words.Quote(Header.Names[column])} cannot be both --{other} and --{flag}. {Header.Listing}");
        }

        if (column >= 0)
        {
            used.Add((flag, column));
        }

        return column;
    }

    /// <summary>What every kind of row has.</summary>
    protected HistoryRow Begin(RowKind rowKind, RowReader row, RowSink sink, long place)
    {
        ReadOnlySpan<byte> name = row.Name(id);
        return name.IsEmpty && HasId
            ? throw new SojournException($"the id in column {Words.Quote(Header.Names[id])} is empty. Fill it in on every row, or name another column with --id.")
            : new HistoryRow { Kind = rowKind, Subject = sink.Subjects.Intern(name), Weight = 1, Place = place };
    }
}
