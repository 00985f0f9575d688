using System.Runtime.CompilerServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>
/// Turns the rows of one table into history rows. This class reads what every layout has: the id, the weight, the group and the
/// covariates. A layout takes its own columns from <see cref="Uses"/> in its constructor, and reads them in <see cref="Emit"/>.
/// </summary>
internal abstract class RowLayout
{
    /// <summary>A column is suspected of holding ids only if its values fill at least so many rows each, on average.</summary>
    private const double MinRowsPerId = 1.5;

    private readonly Layout kind;
    private readonly Column id;
    private readonly Column weight;
    private readonly NumberColumn weights;
    private readonly ProfileColumns? profiles;
    private readonly ProfileColumns? tracked;
    private LifecycleColumn? lifecycle;

    /// <param name="finder">The table's columns.</param>
    /// <param name="kind">Which layout this is.</param>
    /// <param name="hasSubjects">Whether the rows are of subjects at all, so that an id is looked for.</param>
    protected RowLayout(ColumnFinder finder, Layout kind, bool hasSubjects = true)
    {
        this.kind = kind;
        Finder = finder;
        Uses = new ColumnUses(finder);
        id = hasSubjects ? Uses.Optional(Role.Id) : Column.None;
        weight = Uses.Optional(Role.Weight);
        weights = new NumberColumn(Header, Options, Option.Weight, weight);
        profiles = ProfileColumns.OfProfile(finder, Uses);
        tracked = ProfileColumns.OfTracked(finder, Uses);

        // Sojourn writes a history without an id under an empty one.
        HasId = id.Exists && Header.Values(id).Any();
        IsOneHistoryByDefault = hasSubjects && !id.Exists && Options.Id is null;
    }

    public virtual TimeKind Times => Clock?.Kind ?? TimeKind.None;

    /// <summary>Whether each row is a subject that has no id, and is given a number.</summary>
    public virtual bool NumbersSubjects => false;

    protected ColumnFinder Finder { get; }

    protected Header Header => Finder.Header;

    protected ReadOptions Options => Finder.Options;

    protected ColumnUses Uses { get; }

    /// <summary>Whether there is a column of ids with any in it. Every row must then have one.</summary>
    protected bool HasId { get; }

    /// <summary>The columns of times, where the layout has any.</summary>
    protected virtual TimeColumns? Clock => null;

    /// <summary>Whether a row is spread over a range of columns, which <see cref="ReadOptions.Columns"/> may give.</summary>
    protected virtual bool ReadsRange => false;

    /// <summary>Whether no id was found, though the user did not say that there is none.</summary>
    private bool IsOneHistoryByDefault { get; }

    /// <summary>Feeds one row of the table to the sink.</summary>
    /// <returns>False if the sink cut the pass short.</returns>
    public abstract bool Emit(RowReader row, RowSink sink, RowPlace place);

    /// <summary>Forgets whatever an earlier pass over the rows left behind.</summary>
    public virtual void BeginPass() { }

    /// <summary>Refuses a column that the user named and this layout would ignore.</summary>
    public virtual void Verify()
    {
        if (Array.Find(Role.Nameable, role => Finder.IsGiven(role) && !Uses.IsUsed(Finder.Find(role))) is Role ignored)
        {
            throw NoPartFor(ignored);
        }

        if (Options.Columns is not null && !ReadsRange)
        {
            throw NoPartFor(Role.EndOfRange);
        }
    }

    /// <summary>Adds to the options whatever reading this table has settled that a shorter one might not.</summary>
    public virtual ReadOptions Remember(ReadOptions options) => weights.Remember(Clock?.Remember(options) ?? options);

    public virtual IEnumerable<Note> Notes()
    {
        string columns = string.Concat(Uses.Phrases().Select(phrase => ", " + phrase));
        List<Note> notes = [new Note(NoteCode.Layout, $"Read the {EnumNames.Of(kind)} layout{columns}.")];
        if (Clock is not null)
        {
            notes.AddRange(Clock.Notes());
        }

        notes.AddRange(SurvivalSigns.Notes(Finder, Uses));
        notes.AddRange(WeightSigns.Notes(Header, weight, weights.DecimalComma == true));
        notes.AddRange(lifecycle?.Notes() ?? []);
        if (kind == Layout.Events)
        {
            notes.AddRange(LifecycleColumn.NotesOnState(Finder, Uses));
        }
        else if (kind == Layout.Transitions)
        {
            notes.AddRange(NotesOnChangelog());
        }

        string[] possibleIds = PossibleIds();
        if (possibleIds.Length > 0)
        {
            Message cure = $"If {Words.List(possibleIds)} tells subjects apart, name it with {Option.Id}.";
            notes.Add(new Note(NoteCode.NoIdColumn, $"No id column was found, so all rows are one history. {cure}", isWarning: true));
        }

        return notes;
    }

    /// <summary>The row's line, with its subject if it names one.</summary>
    public InputPlace Describe(RowReader row)
    {
        InputPlace line = Header.Table.Describe(row.Line);
        return row[id].IsEmpty ? line : line.WithSubject(row.Text(id));
    }

    /// <summary>Reads a cell for the next state, where "cens" or "censored" says that the stay is open.</summary>
    protected static NextState NextOf(RowReader row, Column column, RowSink sink)
    {
        ReadOnlySpan<byte> name = row.Name(column);
        bool isCensored = Ascii.EqualsIgnoreCase(name, "cens") || Ascii.EqualsIgnoreCase(name, "censored");
        return isCensored ? NextState.Censored : NextState.Of(sink.States.Intern(name));
    }

    /// <summary>Where rows are taken as one history for want of an id, the unread columns whose values repeat as an id's would.</summary>
    protected string[] PossibleIds()
    {
        if (!IsOneHistoryByDefault || ReadsRange)
        {
            return [];
        }

        return [.. Uses.Unused.Where(CouldBeId).Select(Header.NameOf)];
    }

    protected virtual bool CouldBeId(Column column)
    {
        string[] values = [.. Header.Values(column)];
        int distinct = values.Distinct().Count();
        return distinct > 1 && MinRowsPerId * distinct <= values.Length;
    }

    /// <summary>A history row with what every kind has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected HistoryRow NewRow(RowKind rowKind, RowReader row, RowSink sink, RowPlace place) =>
        new(rowKind)
        {
            Profile = profiles?.Read(row, sink.Profiles) ?? 0,
            TrackedValues = tracked?.Read(row, sink.TrackedValues) ?? 0,
            Weight = weight.Exists ? WeightOf(row) : 1,
            Place = place,
        };

    /// <summary>Looks for a lifecycle among the columns that are left, by which <see cref="ReadState"/> then goes.</summary>
    protected void FindLifecycle() => lifecycle = LifecycleColumn.Of(Finder, Uses);

    /// <summary>Gives a row its state and its lifecycle. An activity that is only scheduled, say, does not become a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void ReadState(RowReader row, Column state, RowSink sink, ref HistoryRow result)
    {
        result.Lifecycle = lifecycle?.Read(row) ?? Lifecycle.None;
        result.State = result.Lifecycle == Lifecycle.Other ? RowState.Missing : sink.States.Intern(row.Name(state));
    }

    /// <summary>The subject's id, which is empty where the table has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ReadOnlySpan<byte> IdOf(RowReader row)
    {
        ReadOnlySpan<byte> name = row.Name(id);
        if (name.IsEmpty && HasId)
        {
            throw EmptyId();
        }

        return name;
    }

    /// <summary>The subject's id or, where the table has none, a number that makes this row a subject of its own.</summary>
    protected ReadOnlySpan<byte> IdOrNumberOf(RowReader row) =>
        HasId ? IdOf(row) : Encoding.ASCII.GetBytes(Words.Number(Finder.Shared.NumberSubject()));

    private IEnumerable<Note> NotesOnChangelog()
    {
        foreach (Column field in Finder.Candidates(Role.Field).Where(column => !Finder.Sieve.Reads(column)))
        {
            string[] fields = [.. Header.Values(field).Distinct(StringComparer.OrdinalIgnoreCase)];
            if (fields.Length > 1)
            {
                Message finding = $"{Header.Quoted(field)} holds {Words.List(fields)}, and the changes of all were read as states.";
                yield return new Note(NoteCode.RowsFiltered, $"{finding} Keep one with {Option.Where:COLUMN=VALUE}.", isWarning: true);
            }
        }
    }

    private double WeightOf(RowReader row)
    {
        double value = weights.Read(row, weight);
        if (value is < 0 or > Limits.MaxWeight)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"the weight {Words.Quote(row.Text(weight))} is negative or too large. "
                    + $"Mend it, or name another column with {Option.Weight}."
            );
        }

        return value;
    }

    private SojournException EmptyId() =>
        new(
            ErrorCode.InvalidValue,
            $"the id in column {Header.Quoted(id)} is empty. Fill it in on every row, or name another column with {Option.Id}."
        );

    private SojournException NoPartFor(Role role) =>
        new(
            ErrorCode.ConflictingOptions,
            $"{role.Mention} has no part in the {EnumNames.Of(kind)} layout. Leave it out, or give another {Option.Layout}."
        );
}
