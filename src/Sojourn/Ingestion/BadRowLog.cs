using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>The ways in which a row is repaired.</summary>
internal enum Repair
{
    TrimmedOverlap,
    DroppedRepeat,
    CutAtAbsorbingState,
}

/// <summary>
/// The faults found in a source, and what was done about them. A subject is known to be faulty only after some of its rows have been
/// counted, so the faults outlive their pass, and the next pass leaves that subject out from its first row.
/// </summary>
internal sealed class BadRowLog(BadRows policy)
{
    /// <summary>The errors that are the fault of one row, and how a note counts them.</summary>
    private static readonly Dictionary<ErrorCode, string> RowFaults = new()
    {
        [ErrorCode.MalformedRow] = "a row with too many cells",
        [ErrorCode.InvalidValue] = "a cell that cannot be used",
        [ErrorCode.InconsistentHistory] = "rows that contradict one another",
        [ErrorCode.ForbiddenTransition] = "a move out of an absorbing state",
        [ErrorCode.UnknownState] = "a state that the model does not have",
        [ErrorCode.UnknownLevel] = "a level that the model has not seen",
        [ErrorCode.LimitExceeded] = "a stay that is too long",
    };

    private readonly Dictionary<string, Fault> faultySubjects = [];

    // Rows without an id are left out one by one, for their "subject" would be the whole table.
    private readonly Dictionary<RowPlace, Fault> faultyRows = [];

    // What the present pass has done.
    private readonly Dictionary<(RowPlace Place, string Subject), Entry> entries = [];
    private readonly Dictionary<Repair, int> repairs = [];

    public BadRows Policy => policy;

    /// <summary>Whether the present pass met a fault that it did not know of when it began, and so must be made again.</summary>
    public bool HasNewFaults { get; private set; }

    public bool IsEmpty => entries.Count == 0;

    /// <summary>The first fault that was found, if any.</summary>
    public SojournException? FirstFault { get; private set; }

    public static Message Cure =>
        $"To go on without such rows, give {Option.BadRows.Set(BadRows.Repair)} or {Option.BadRows.Set(BadRows.Skip)}.";

    /// <summary>Whether <see cref="Cure"/> would work for this error.</summary>
    public static bool IsOfOneRow(SojournException error) => IsRowFault(error) && error.Place?.Line is not null;

    /// <summary>Whether reading goes on after this error from a row.</summary>
    public bool Tolerates(SojournException error) => policy != BadRows.Stop && IsRowFault(error);

    public void BeginPass()
    {
        HasNewFaults = false;
        entries.Clear();
        repairs.Clear();
    }

    public bool IsFaulty(string subject) => faultySubjects.ContainsKey(subject);

    public bool IsFaulty(RowPlace place) => faultyRows.ContainsKey(place);

    public void AddFault(SojournException error, RowPlace place)
    {
        FirstFault ??= error;
        string subject = error.Place?.Subject ?? "";
        var fault = new Fault(error, place);
        HasNewFaults |= subject.Length > 0 ? faultySubjects.TryAdd(subject, fault) : faultyRows.TryAdd(place, fault);
        if (!place.IsNone)
        {
            entries[(place, subject)] = new Entry(WasChanged: false, error.Problem);
        }
    }

    /// <summary>Records that a row was left out for a fault that is already known.</summary>
    public void LeaveOut(RowPlace place, string subject)
    {
        Fault fault = subject.Length > 0 ? faultySubjects[subject] : faultyRows[place];
        bool isTheFaultyRow = fault.Place == place || fault.Place.IsNone;
        Message reason = isTheFaultyRow ? fault.Error.Problem : $"another row of this subject is faulty: {fault.Error.Place}.";
        entries.TryAdd((place, subject), new Entry(WasChanged: false, reason));
    }

    public void AddRepair(Repair repair, RowPlace place, string subject, bool wasChanged, Message reason)
    {
        repairs[repair] = repairs.GetValueOrDefault(repair) + 1;
        entries[(place, subject)] = new Entry(wasChanged, reason);
    }

    /// <summary>The rows that the last pass changed or left out, in the order of the source.</summary>
    public RejectedRow[] Rejects(IRowSource source)
    {
        if (IsEmpty)
        {
            return [];
        }

        Dictionary<RowPlace, KeyValuePair<string, string>[]> cells = source.CellsAt([.. entries.Keys.Select(key => key.Place)]);
        var rejects = new List<RejectedRow>();
        foreach (((RowPlace place, string subject), Entry entry) in entries.OrderBy(e => (e.Key.Place.Table, e.Key.Place.Line)))
        {
            InputPlace line = source.Describe(place);
            InputPlace where = subject.Length > 0 ? line.WithSubject(subject) : line;
            rejects.Add(new RejectedRow(where, entry.WasChanged, entry.Reason, cells.GetValueOrDefault(place, [])));
        }

        return [.. rejects];
    }

    public IEnumerable<Note> Notes()
    {
        if (repairs.Count > 0)
        {
            string done = string.Join(", ", repairs.OrderBy(repair => repair.Key).Select(repair => Describe(repair.Key, repair.Value)));
            yield return new Note(NoteCode.RowsRepaired, $"Repaired the rows: {done}. {Option.Rejects:FILE} lists them.", isWarning: true);
        }

        if (faultySubjects.Count > 0)
        {
            yield return LeftOutNote("faulty subject", faultySubjects.Values);
        }

        if (faultyRows.Count > 0)
        {
            yield return LeftOutNote("faulty row", faultyRows.Values);
        }
    }

    /// <summary>Of the limits, only that on a stay's length is one subject's fault. It alone is raised with the subject's history.</summary>
    private static bool IsRowFault(SojournException error) =>
        error.Kind == ErrorCode.LimitExceeded ? error.IsOfHistory : RowFaults.ContainsKey(error.Kind);

    private static string Describe(Repair repair, int rows) =>
        repair switch
        {
            Repair.TrimmedOverlap => $"trimmed {Words.Count(rows, "overlap")}",
            Repair.DroppedRepeat => $"left out {Words.Count(rows, "row")} within a stay already given",
            _ => $"cut {Words.Count(rows, "row")} after an absorbing state",
        };

    private static Note LeftOutNote(string noun, IReadOnlyCollection<Fault> faults)
    {
        IEnumerable<string> byKind = faults
            .CountBy(fault => fault.Error.Kind)
            .OrderByDescending(kind => kind.Value)
            .Select(kind => $"{Words.Rounded(kind.Value)} for {RowFaults[kind.Key]}");
        InputPlace? first = faults.First().Error.Place;
        return new Note(
            NoteCode.RowsLeftOut,
            $"Left out {Words.Count(faults.Count, noun)}: {string.Join(", ", byKind)}. "
                + $"One is at {first}. {Option.Rejects:FILE} lists the rows, with the reasons.",
            isWarning: true
        )
        {
            Place = first,
        };
    }

    private sealed record Fault(SojournException Error, RowPlace Place);

    private sealed record Entry(bool WasChanged, Message Reason);
}
