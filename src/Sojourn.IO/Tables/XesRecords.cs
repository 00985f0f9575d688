using System.Globalization;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>The events of an XES log as records, each with the attributes of its trace under keys that begin with "case:".</summary>
internal sealed class XesRecords(Input input) : IRecordFormat
{
    /// <summary>The first element of an XES document.</summary>
    public const string Root = "log";

    private const string TracePrefix = "case:";
    private const string IdKey = TracePrefix + "concept:name";

    /// <summary>By trace number, the attributes that follow an event. The first pass finds them, so no trace is held whole.</summary>
    private readonly Dictionary<long, List<Cell>> lateAttributes = [];

    // The first pass also finds these.
    private readonly HashSet<string> ids = [];
    private string? repeatedId;
    private long emptyTraces;
    private bool hasIds;
    private bool isFirstPass = true;

    public string Noun => "event";

    public IEnumerable<long> Read(KeyedRecord record, IProgress<double>? progress)
    {
        using var xml = new XmlElements(input, progress);
        int idColumn = record.ColumnOf(IdKey);
        Trace? trace = null;
        long traces = 0;
        bool hasEvents = false;
        bool hasElement = xml.Next();
        while (hasElement)
        {
            if (xml.Depth == 1)
            {
                Finish(trace, idColumn);
                trace = xml.Name == "trace" ? Begin(++traces) : null;
            }

            // The standard also lets an event stand in the log itself.
            if (xml.Name == "event" && xml.Depth == (trace is null ? 1 : 2))
            {
                hasElement = ReadEvent(xml, record, trace);
                Identify(record, idColumn, trace);
                hasEvents = true;
                yield return xml.BytesRead;
                continue;
            }

            if (trace is not null && xml.Depth == 2 && AttributeAt(xml, record, TracePrefix) is Cell attribute)
            {
                Add(trace, attribute);
            }

            hasElement = xml.Next();
        }

        Finish(trace, idColumn);
        isFirstPass = false;
        RequireEvents(hasEvents && record.Keys.Count > 1, traces);
    }

    public IEnumerable<Note> Notes()
    {
        if (!hasIds)
        {
            yield return new Note(NoteCode.FileFormat, $"The traces of {input.Place} have no names, so they were numbered from 1.");
        }

        if (emptyTraces > 0)
        {
            yield return new Note(NoteCode.FileFormat, $"Passed over {Words.Count(emptyTraces, "trace")} of {input.Place} with no events.");
        }

        if (repeatedId is not null)
        {
            Message text = $"Several traces of {input.Place} have the same name, such as {Words.Quote(repeatedId)}, and so are one "
                + $"subject. If they are different cases, name an attribute that tells them apart with {Option.Id}.";
            yield return new Note(NoteCode.FileFormat, text, isWarning: true);
        }
    }

    private static void RequireEvents(bool hasEvents, long traces)
    {
        if (!hasEvents && traces == 0)
        {
            throw new ForeignFormat("XML with no XES traces or events", "Export the log as XES or CSV.").Refusal();
        }

        if (!hasEvents)
        {
            throw new SojournException(ErrorCode.NoData, $"the XES log has no events with attributes. Did its export fail?");
        }
    }

    /// <summary>The attribute that an element states, or null for a list, a container or anything else without a value.</summary>
    private static Cell? AttributeAt(XmlElements xml, KeyedRecord record, string prefix) =>
        xml.Attribute("key") is string key && xml.Attribute("value") is string value
            ? new Cell(record.ColumnOf(prefix + key), value)
            : null;

    /// <summary>Fills the record, and moves to the first element after the event.</summary>
    /// <returns>False if there is none.</returns>
    private static bool ReadEvent(XmlElements xml, KeyedRecord record, Trace? trace)
    {
        int eventDepth = xml.Depth;
        bool hasElement = xml.Next();
        while (hasElement && xml.Depth > eventDepth)
        {
            if (xml.Depth == eventDepth + 1 && AttributeAt(xml, record, prefix: "") is Cell attribute)
            {
                record.Set(attribute.Column, attribute.Value);
            }

            hasElement = xml.Next();
        }

        if (trace is not null)
        {
            trace.HasEvents = true;
            foreach (Cell attribute in trace.Attributes)
            {
                record.Set(attribute.Column, attribute.Value);
            }
        }

        return hasElement;
    }

    private Trace Begin(long number) => new(number, [.. lateAttributes.GetValueOrDefault(number, [])]);

    private void Add(Trace trace, Cell attribute)
    {
        // The attribute's key counts as one character.
        trace.Characters += attribute.Value.Length + 1;
        if (trace.Characters > FormatLimits.MaxRecordCharacters || trace.Attributes.Count > Limits.MaxColumns)
        {
            throw FormatLimits.RecordTooLong();
        }

        if (!trace.HasEvents)
        {
            trace.Attributes.Add(attribute);
        }
        else if (isFirstPass)
        {
            lateAttributes.TryAdd(trace.Number, []);
            lateAttributes[trace.Number].Add(attribute);
        }
    }

    /// <summary>Where nothing in the log has an id, each trace is still a subject of its own.</summary>
    private void Identify(KeyedRecord record, int idColumn, Trace? trace)
    {
        if (isFirstPass)
        {
            hasIds |= record.Cells[idColumn] is not null;
        }
        else if (!hasIds)
        {
            record.Set(idColumn, (trace?.Number ?? 0).ToString(CultureInfo.InvariantCulture));
        }
    }

    private void Finish(Trace? trace, int idColumn)
    {
        if (trace is null || !isFirstPass)
        {
            return;
        }

        if (!trace.HasEvents)
        {
            emptyTraces++;
            return;
        }

        IEnumerable<Cell> attributes = trace.Attributes.Concat(lateAttributes.GetValueOrDefault(trace.Number, []));
        if (attributes.LastOrDefault(attribute => attribute.Column == idColumn).Value is string id)
        {
            hasIds = true;
            if (!ids.Add(id))
            {
                repeatedId ??= id;
            }
        }
    }

    private readonly record struct Cell(int Column, string Value);

    private sealed record Trace(long Number, List<Cell> Attributes)
    {
        public bool HasEvents { get; set; }

        public int Characters { get; set; }
    }
}
