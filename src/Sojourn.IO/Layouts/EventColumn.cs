using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Reads the column that says what happened at the end of each row. What its codes mean is settled from all its rows.</summary>
internal sealed class EventColumn
{
    /// <summary>The state to which a plain yes leads.</summary>
    private const string PlainEvent = "event";

    /// <summary>A column holds codes if they outnumber its names by this factor. The names are then faults.</summary>
    private const int CodesPerStrayName = 2;

    private readonly ColumnFinder finder;
    private readonly Column column;
    private readonly EventCodes codes;

    /// <summary>Each distinct cell. Its index here is also its index in <see cref="values"/>.</summary>
    private readonly NamePool cells = new();
    private readonly List<Value> values = [];
    private readonly bool holdsCodes;

    public EventColumn(ColumnFinder finder, Column column)
    {
        this.finder = finder;
        this.column = column;
        codes = new EventCodes(finder.Options);
        foreach (RowReader row in finder.Header.Rows())
        {
            ValueIn(row).Rows++;
            if (values.Count > Limits.MaxStates)
            {
                break;
            }
        }

        Value[] stated = [.. values.Where(value => !value.IsMissing)];
        long codedRows = stated.Where(value => value.IsCode).Sum(value => value.Rows);
        long namedRows = stated.Where(value => !value.IsCode && !value.IsCensored).Sum(value => value.Rows);

        // A 0 for censoring often stands among names, so some event must be a code too.
        holdsCodes = codedRows >= CodesPerStrayName * namedRows && Array.Exists(stated, value => value.IsCode && !value.IsCensored);
        finder.Shared.HasEventCodes |= !IsYesOrNo(stated);
    }

    /// <summary>The name of the row's event, or null if observation ends there without one.</summary>
    public string? Read(RowReader row)
    {
        Value value = ValueIn(row);
        if (value.IsCensored || value.IsMissing)
        {
            return null;
        }

        if (holdsCodes && !value.IsCode)
        {
            throw new SojournException(
                ErrorCode.InvalidValue,
                $"the event in column {finder.Header.Quoted(column)} is {Words.Quote(value.Text)}, and the others are codes. "
                    + $"Mend it, or list it in {Option.Censored} with the other codes for censoring."
            );
        }

        value.Name ??= NameOf(row);
        return value.Name;
    }

    public IEnumerable<Note> Notes()
    {
        string name = finder.Header.Quoted(column);
        string[] censored = [.. values.Where(value => value.IsCensored).Select(value => value.Text)];
        long missingRows = values.Where(value => value.IsMissing).Sum(value => value.Rows);
        if (missingRows > 0)
        {
            Message text = $"The event in {name} is missing on {Words.Count(missingRows, "row")}, taken as censored.";
            yield return new Note(NoteCode.EventCodes, text, isWarning: censored.Length > 0);
        }

        if (censored.Length > 0)
        {
            bool mayBeReversed = !codes.AreGiven && IsNamedForCensoring();
            Message text = $"Took {Words.List(censored)} in {name} to mean censored, and any other value as an event.";
            yield return new Note(NoteCode.EventCodes, $"{text} {Option.Censored} changes that.", isWarning: mayBeReversed);
        }
        else if (missingRows == 0 && values.Count > 0)
        {
            yield return new Note(
                NoteCode.EventCodes,
                $"No row is censored: {name} holds {Words.List(values.Select(value => value.Text))}, and each was taken as an event. "
                    + $"If one means that observation ended without an event, name it with {Option.Censored}.",
                isWarning: true
            );
        }
    }

    /// <summary>Under such a name, 1 may as well mean censored. It does in the CNSR of clinical trials.</summary>
    private bool IsNamedForCensoring()
    {
        string name = finder.Header.NameOf(column).ToUpperInvariant();
        return name == "CNSR" || name.Contains("CENS", StringComparison.Ordinal);
    }

    /// <summary>Whether the column only says yes or no, and just one of the two is an event.</summary>
    private bool IsYesOrNo(Value[] stated)
    {
        Value[] meant = Array.FindAll(stated, value => value.IsCode || !(holdsCodes || value.IsCensored));
        IEnumerable<bool?> events = meant.Where(value => !value.IsCensored).Select(value => YesOrNo.Parse(value.Text));
        return Array.TrueForAll(meant, value => YesOrNo.Parse(value.Text) is not null) && events.Distinct().Count() <= 1;
    }

    /// <summary>A yes keeps the name that it has in a saved model, whatever other codes these rows happen to hold.</summary>
    private string NameOf(RowReader row)
    {
        SharedReading shared = finder.Shared;
        string name = YesOrNo.PlainCode(Encoding.UTF8.GetString(row.Name(column)));
        if (YesOrNo.Parse(name) is null)
        {
            return name;
        }

        bool isPlain = shared.HasSavedState(PlainEvent) || !(shared.HasEventCodes || shared.HasSavedState(name));
        return isPlain ? PlainEvent : name;
    }

    private Value ValueIn(RowReader row)
    {
        int index = cells.Intern(row[column]);
        if (index == values.Count)
        {
            string text = row.Text(column);
            bool isCensored = codes.IsCensored(text);
            values.Add(new Value(text, isCensored, IsMissing: !isCensored && codes.IsMissing(text), EventCodes.IsCode(text)));
        }

        return values[index];
    }

    private sealed record Value(string Text, bool IsCensored, bool IsMissing, bool IsCode)
    {
        public long Rows { get; set; }

        /// <summary>The event's name, once a row has asked for it.</summary>
        public string? Name { get; set; }
    }
}
