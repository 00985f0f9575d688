using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.Storage;
using Sojourn.Wording;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>The options by which a model's rows were read: their form in its file, and their use as defaults for later rows.</summary>
internal static class SavedReading
{
    private static readonly Setting[] Settings =
    [
        Text(
            "layout",
            o => o.Layout is Layout layout ? EnumNames.Of(layout) : null,
            (o, v) => o with { Layout = Choices.Parse<Layout>(v) }
        ),
        Text("id", o => o.Id, (o, v) => o with { Id = v }),
        Text("time", o => o.Time, (o, v) => o with { Time = v }),
        Text("state", o => o.State, (o, v) => o with { State = v }),
        Text("fromColumn", o => o.FromColumn, (o, v) => o with { FromColumn = v }),
        Text("toColumn", o => o.ToColumn, (o, v) => o with { ToColumn = v }),
        Text("start", o => o.Start, (o, v) => o with { Start = v }),
        Text("end", o => o.End, (o, v) => o with { End = v }),
        Text("duration", o => o.Duration, (o, v) => o with { Duration = v }),
        Text("next", o => o.Next, (o, v) => o with { Next = v }),
        Text("entry", o => o.Entry, (o, v) => o with { Entry = v }),
        Text("status", o => o.Status, (o, v) => o with { Status = v }),
        Text("weight", o => o.Weight, (o, v) => o with { Weight = v }),
        Text("dateFormat", o => o.DateFormat, (o, v) => o with { DateFormat = v }),
        Text("sheet", o => o.Sheet, (o, v) => o with { Sheet = v }),
        new(
            "columns",
            o => o.Columns is var (first, last) ? List([Of(first), Of(last)]) : null,
            (o, v) => o with { Columns = (v.Tuple(2)[0].Text, v.Tuple(2)[1].Text) }
        ),
        new(
            "stepsRead",
            o => o.StepsRead.Count == 0 ? null : List(o.StepsRead.Select(Of)),
            (o, v) => o with { StepsRead = [.. v.Items.Select(item => item.Text)] }
        ),
        Text("by", o => o.By, (o, v) => o with { By = v }),
        new(
            "covariates",
            o => o.Covariates.Count == 0 ? null : List(o.Covariates.Select(Of)),
            (o, v) => o with { Covariates = [.. v.Items.Select(item => item.Text)] }
        ),
        new(
            "categorical",
            o => o.Categorical.Count == 0 ? null : List(o.Categorical.Select(Of)),
            (o, v) => o with { Categorical = [.. v.Items.Select(item => item.Text)] }
        ),
        Text("delimiter", o => o.Delimiter?.ToString(), (o, v) => o with { Delimiter = v.FirstOrDefault() }),
        Text(
            "decimal",
            o => o.DecimalComma is bool comma ? (comma ? "comma" : "point") : null,
            (o, v) => o with { DecimalComma = v == "comma" }
        ),
        Text("encoding", o => o.Encoding, (o, v) => o with { Encoding = v }),
        Text("unit", o => o.UnitName, (o, v) => o with { UnitName = v }),
        Text("maxGap", o => o.MaxGap?.ToString(), (o, v) => o with { MaxGap = Duration.Parse(v) }),
        Text("halfLife", o => o.HalfLife?.ToString(), (o, v) => o with { HalfLife = Duration.Parse(v) }),
        new("firstStayUnknown", o => IfSet(o.FirstStayUnknown), (o, v) => o with { FirstStayUnknown = v.Flag }),
        Text("underWay", o => o.UnderWay?.ToString(), (o, v) => o with { UnderWay = TimeFormat.ParseMoment(v, null) }),
        new("caseSensitive", o => IfSet(o.CaseSensitive), (o, v) => o with { CaseSensitive = v.Flag }),
        new(
            "missing",
            o => o.Missing is null ? null : List(o.Missing.Select(Of)),
            (o, v) => o with { Missing = [.. v.Items.Select(item => item.Text)] }
        ),
    ];

    public static string Write(HistoryOptions options)
    {
        ReadOptions reading = options as ReadOptions ?? new ReadOptions(options);
        return Object(Settings.Select(setting => (setting.Key, setting.Write(reading))));
    }

    /// <summary>Whether the options say nothing about how rows are read.</summary>
    public static bool AreDefault(ReadOptions options) =>
        options is { Step: null, Until: null } && Write(options) == Write(new ReadOptions());

    public static ReadOptions Read(JsonPlace place) => Fill(new ReadOptions(), place.Only([.. Settings.Select(setting => setting.Key)]));

    /// <summary>The given options, with what they leave open taken from those of earlier rows.</summary>
    public static ReadOptions Under(ReadOptions given, HistoryOptions? earlier) =>
        earlier is null ? given : Fill(given, JsonPlace.Parse(Write(earlier)));

    private static ReadOptions Fill(ReadOptions options, JsonPlace saved)
    {
        foreach (Setting setting in Settings)
        {
            if (setting.Write(options) is null && saved.Optional(setting.Key) is JsonPlace value)
            {
                options = value.Make(() => setting.Read(options, value));
            }
        }

        return options;
    }

    private static Setting Text(string key, Func<ReadOptions, string?> get, Func<ReadOptions, string, ReadOptions> set) =>
        new(key, options => IfSet(get(options)), (options, value) => set(options, value.Text));

    private sealed record Setting(string Key, Func<ReadOptions, string?> Write, Func<ReadOptions, JsonPlace, ReadOptions> Read);
}
