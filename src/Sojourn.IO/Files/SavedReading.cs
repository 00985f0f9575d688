using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.Storage;
using Sojourn.Wording;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>The options by which a model's rows were read: their form in its file, and their use as defaults for later rows.</summary>
internal static class SavedReading
{
    /// <summary>The options that format 1 can hold, in the order of the file.</summary>
    private static readonly Setting[] Format1Settings =
    [
        Text("layout", options => NameOf(options.Layout), (options, text) => options with { Layout = Choices.Parse<Layout>(text) }),
        Text("id", options => options.Id, (options, text) => options with { Id = text }),
        Text("time", options => options.Time, (options, text) => options with { Time = text }),
        Text("state", options => options.State, (options, text) => options with { State = text }),
        Text("fromColumn", options => options.FromColumn, (options, text) => options with { FromColumn = text }),
        Text("toColumn", options => options.ToColumn, (options, text) => options with { ToColumn = text }),
        Text("start", options => options.Start, (options, text) => options with { Start = text }),
        Text("end", options => options.End, (options, text) => options with { End = text }),
        Text("duration", options => options.Duration, (options, text) => options with { Duration = text }),
        Text("next", options => options.Next, (options, text) => options with { Next = text }),
        Text("entry", options => options.Entry, (options, text) => options with { Entry = text }),
        Text("status", options => options.Status, (options, text) => options with { Status = text }),
        Text("weight", options => options.Weight, (options, text) => options with { Weight = text }),
        Text("dateFormat", options => options.DateFormat, (options, text) => options with { DateFormat = text }),
        Text("sheet", options => options.Sheet, (options, text) => options with { Sheet = text }),
        new("columns", options => WritePair(options.Columns), (options, value) => options with { Columns = ReadPair(value) }),
        Names("stepsRead", options => NullIfEmpty(options.StepsRead), (options, names) => options with { StepsRead = names }),
        Text("by", options => options.By, (options, text) => options with { By = text }),
        Names("covariates", options => NullIfEmpty(options.Covariates), (options, names) => options with { Covariates = names }),
        Names("categorical", options => NullIfEmpty(options.Categorical), (options, names) => options with { Categorical = names }),
        Text("delimiter", options => options.Delimiter?.ToString(), (options, text) => options with { Delimiter = text.FirstOrDefault() }),
        Text("decimal", NameOfDecimalMark, (options, text) => options with { DecimalComma = text == "comma" }),
        Text("encoding", options => options.Encoding, (options, text) => options with { Encoding = text }),
        Text("unit", options => options.UnitName, (options, text) => options with { UnitName = text }),
        Text("maxGap", options => options.MaxGap?.ToString(), (options, text) => options with { MaxGap = Duration.Parse(text) }),
        Text("halfLife", options => options.HalfLife?.ToString(), (options, text) => options with { HalfLife = Duration.Parse(text) }),
        Switch("firstStayUnknown", options => options.FirstStayUnknown, (options, isOn) => options with { FirstStayUnknown = isOn }),
        Text("underWay", TextOfUnderWay, (options, text) => options with { UnderWay = ParseMoment(text) }),
        Switch("caseSensitive", options => options.CaseSensitive, (options, isOn) => options with { CaseSensitive = isOn }),

        // An empty list is a choice here: it turns off the usual spellings of a missing state.
        Names("missing", options => options.Missing, (options, names) => options with { Missing = names }),
    ];

    /// <summary>The options that need format 2.</summary>
    private static readonly Setting[] Format2Settings =
    [
        Names("varying", options => NullIfEmpty(options.Varying), (options, names) => options with { Varying = names }),
        Text("origin", options => options.Origin, (options, text) => options with { Origin = text }),
        Names("holidays", NamesOfHolidays, (options, names) => options with { Holidays = [.. names.Select(ParseDay)] }),
        Text("event", options => options.Event, (options, text) => options with { Event = text }),
        new("interval", options => WritePair(options.Interval), (options, value) => options with { Interval = ReadPair(value) }),
        Text("lifecycle", options => options.Lifecycle, (options, text) => options with { Lifecycle = text }),
        new("where", WriteFilters, ReadFilters),
        Switch("noHeader", options => options.NoHeader, (options, isOn) => options with { NoHeader = isOn }),
        Names("censored", options => options.Censored, (options, names) => options with { Censored = names }),
        Text("finish", options => options.Finish, (options, text) => options with { Finish = text }),
        Text("bridge", options => options.Bridge?.ToString(), (options, text) => options with { Bridge = Duration.Parse(text) }),
        Text("timeZone", options => options.TimeZone, (options, text) => options with { TimeZone = text }),
        Text("workingHours", options => options.WorkingHours, (options, text) => options with { WorkingHours = text }),
        Switch("inclusiveEnds", options => options.HasInclusiveEnds, (options, isOn) => options with { HasInclusiveEnds = isOn }),
        Switch("numbered", options => options.HasNumberedSubjects, (options, isOn) => options with { HasNumberedSubjects = isOn }),
    ];

    private static readonly Setting[] Settings = [.. Format1Settings, .. Format2Settings];

    /// <summary>Whether release 1.0 could not open a model that was read with these options.</summary>
    public static bool NeedFormat2(HistoryOptions options)
    {
        ReadOptions reading = options as ReadOptions ?? new ReadOptions(options);
        return reading.Layout > Layout.Counts || Format2Settings.Any(setting => setting.Write(reading) is not null);
    }

    public static string Write(HistoryOptions options)
    {
        ReadOptions reading = options as ReadOptions ?? new ReadOptions(options);
        return Object(Settings.Select(setting => (setting.Key, setting.Write(reading))));
    }

    public static ReadOptions Read(JsonPlace place)
    {
        place.Only(Array.ConvertAll(Settings, setting => setting.Key));
        return FillUnset(new ReadOptions(), place);
    }

    /// <summary>Whether the options say nothing about how rows are read.</summary>
    public static bool AreDefault(ReadOptions options) =>
        options is { Step: null, Until: null } && Array.TrueForAll(Settings, setting => !setting.IsSetIn(options));

    /// <summary>The given options, with what they leave unset taken from those of earlier rows.</summary>
    public static ReadOptions Under(ReadOptions given, HistoryOptions? earlier) =>
        earlier is null ? given : FillUnset(given, JsonPlace.Parse(Write(earlier)));

    private static ReadOptions FillUnset(ReadOptions options, JsonPlace saved)
    {
        foreach (Setting setting in Settings)
        {
            if (!setting.IsSetIn(options) && saved.Optional(setting.Key) is JsonPlace value)
            {
                options = value.Make(() => setting.Read(options, value));
            }
        }

        return options;
    }

    private static Setting Text(string key, Func<ReadOptions, string?> get, Func<ReadOptions, string, ReadOptions> set) =>
        new(key, options => IfSet(get(options)), (options, value) => set(options, value.Text));

    private static Setting Switch(string key, Func<ReadOptions, bool> get, Func<ReadOptions, bool, ReadOptions> set) =>
        new(key, options => IfSet(get(options)), (options, value) => set(options, value.Flag));

    private static Setting Names(string key, Func<ReadOptions, IReadOnlyList<string>?> get, Func<ReadOptions, string[], ReadOptions> set) =>
        new(
            key,
            options => get(options) is IReadOnlyList<string> names ? List(names.Select(Of)) : null,
            (options, value) => set(options, [.. value.Items.Select(name => name.Text)])
        );

    private static IReadOnlyList<string>? NullIfEmpty(IReadOnlyList<string> names) => names.Count == 0 ? null : names;

    private static string? NameOf(Layout? layout) => layout is Layout chosen ? EnumNames.Of(chosen) : null;

    private static string? NameOfDecimalMark(ReadOptions options) =>
        options.DecimalComma switch
        {
            true => "comma",
            false => "point",
            null => null,
        };

    private static IReadOnlyList<string>? NamesOfHolidays(ReadOptions options) =>
        NullIfEmpty([.. options.Holidays.Select(day => ((Moment)day).ToString())]);

    private static DateOnly ParseDay(string text) => DateOnly.FromDateTime(Moment.DateOf(ParseMoment(text).Value));

    /// <summary>Beside a time zone, a time in UTC must say so.</summary>
    private static string? TextOfUnderWay(ReadOptions options) =>
        options.TimeZone is null ? options.UnderWay?.ToString() : options.UnderWay?.ToExactString();

    /// <summary>A saved time is a number or in ISO 8601, whatever the format of the data's dates.</summary>
    private static Moment ParseMoment(string text) => TimeFormat.ParseMoment(text, null);

    private static string? WriteFilters(ReadOptions options)
    {
        static string WriteFilter(RowFilter filter) =>
            Object(("column", Of(filter.Column)), ("values", List(filter.Values.Select(Of))), ("excludes", IfSet(filter.Excludes)));

        return options.Where.Count == 0 ? null : List(options.Where.Select(WriteFilter));
    }

    private static ReadOptions ReadFilters(ReadOptions options, JsonPlace filters)
    {
        static RowFilter ReadFilter(JsonPlace filter)
        {
            filter.Only("column", "values", "excludes");
            string column = filter["column"].Text;
            IEnumerable<string> values = filter["values"].Items.Select(value => value.Text);
            return filter.Optional("excludes")?.Flag == true ? RowFilter.LeaveOut(column, values) : RowFilter.Keep(column, values);
        }

        return options with { Where = [.. filters.Items.Select(ReadFilter)] };
    }

    private static string? WritePair((string, string)? pair) => pair is var (first, last) ? List([Of(first), Of(last)]) : null;

    private static (string, string) ReadPair(JsonPlace value)
    {
        JsonPlace[] ends = value.Tuple(2);
        return (ends[0].Text, ends[1].Text);
    }

    /// <param name="Key">The option's key in the file.</param>
    /// <param name="Write">Its value as JSON, or null where it is not set.</param>
    /// <param name="Read">The options with this one set from its JSON.</param>
    private sealed record Setting(string Key, Func<ReadOptions, string?> Write, Func<ReadOptions, JsonPlace, ReadOptions> Read)
    {
        public bool IsSetIn(ReadOptions options) => Write(options) is not null;
    }
}
