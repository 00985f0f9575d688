using Sojourn.IO;
using Sojourn.IO.Cells;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The flags that say how a table is read.</summary>
internal sealed class ReadingFlags
{
    private readonly Flag layout = new(
        "--layout",
        "NAME",
        $"What a row is: {string.Join(", ", EnumNames.All<Layout>())}. Detected where the header settles it."
    );
    private readonly Flag id = new("--id", "COLUMN", "The column that tells subjects apart. '' says that there is none.");
    private readonly Flag time = new("--time", "COLUMN", "The column of times.");
    private readonly Flag state = new("--state", "COLUMN", "The column of states.");
    private readonly Flag fromColumn = new("--from-column", "COLUMN", "The column of states left, where a row is a move.");
    private readonly Flag toColumn = new("--to-column", "COLUMN", "The column of states entered.");
    private readonly Flag start = new("--start", "COLUMN", "The column of times at which stays begin, where a row is a stay.");
    private readonly Flag end = new("--end", "COLUMN", "The column of times at which stays, or observation, end.");
    private readonly Flag duration = new("--duration", "COLUMN", "The column of lengths of stay.");
    private readonly Flag next = new("--next", "COLUMN", "The column of states that follow stays.");
    private readonly Flag entry = new("--entry", "COLUMN", "The column of stays' ages when first seen.");
    private readonly Flag status = new("--status", "COLUMN", "The column that says whether a possible move happened.");
    private readonly Flag columns = new(
        "--columns",
        "FIRST:LAST",
        "The range of columns of steps or milestones, where a row is a subject."
    );
    private readonly Flag weight = new("--weight", "COLUMN", "The column of subjects' weights, each a number of like subjects.");
    private readonly Flag dateFormat = new(
        "--date-format",
        "FORMAT",
        "dmy, mdy, ymd, excel, unix, unix-ms, number, or a pattern such as dd/MM/yyyy."
    );
    private readonly Flag sheet = new("--sheet", "NAME", "A workbook's sheet, by name or number.");
    private readonly Flag step = new("--step", "T", "The length of one step, such as 0.5, or for dates 1d, 6h or 1mo. Chosen if left out.");
    private readonly Flag unit = new("--unit", "NAME", "What one unit of numeric time is called in charts and messages, such as day.");
    private readonly Flag until = new("--until", "TIME", "When observation ended, for a log that records only changes.");
    private readonly Flag firstStay = new(
        "--first-stay",
        "fresh|unknown",
        "Whether each subject's first stay began at its first row (the default) or before."
    );
    private readonly Flag underWay = new(
        "--under-way",
        "TIME",
        "When the data begin: only first stays seen by then have an unknown start."
    );
    private readonly Flag maxGap = new("--max-gap", "T", "The longest silence across which a stay is taken to have gone on.");
    private readonly Flag missing = new(
        "--missing",
        "A,B",
        "The spellings of a missing state, in place of NA, N/A, NaN and null.",
        repeats: true
    );
    private readonly Flag caseSensitive = new("--case-sensitive", null, "Keep apart states whose names differ only in case.");
    private readonly Flag delimiter = new("--delimiter", "CHAR", "The character between cells, or 'tab'. Detected if left out.");
    private readonly Flag decimalMark = new("--decimal", "point|comma", "The decimal mark, where the numbers do not settle it.");
    private readonly Flag encoding = new("--encoding", "NAME", "A text file's code page, where it is not Unicode or Western.");

    private enum FirstStay
    {
        Fresh,
        Unknown,
    }

    private enum DecimalMark
    {
        Point,
        Comma,
    }

    public Flag By { get; } = new("--by", "COLUMN", "Give each group its own law, near one that all share. Answers gain a group column.");

    public Flag Covariates { get; } = new("--covariates", "X,Y", "Columns that shift the hazard of each move.", repeats: true);

    public Flag Categorical { get; } = new("--categorical", "X,Y", "The covariates whose numbers are codes for categories.", repeats: true);

    public Flag HalfLife { get; } = new("--half-life", "T", "For a process that drifts: a stay that began this long ago counts half.");

    public FlagGroup[] Groups =>
        [
            new(
                "Reading data",
                id,
                time,
                state,
                step,
                unit,
                until,
                dateFormat,
                firstStay,
                underWay,
                maxGap,
                missing,
                caseSensitive,
                weight
            ),
            new("Other layouts", layout, fromColumn, toColumn, start, end, duration, next, entry, status, columns),
            new("Other files", sheet, delimiter, decimalMark, encoding),
        ];

    public FlagGroup[] GroupsForSeries =>
        [
            new("Reading data", id, time, state, step, unit, until, dateFormat, firstStay, missing, caseSensitive, layout, columns),
            Groups[^1],
        ];

    /// <summary>A time given with a flag, written as the data's are or in ISO 8601.</summary>
    public Moment? Moment(Call call, Flag flag) => call.Read(flag, text => TimeFormat.ParseMoment(text, call.Text(dateFormat)));

    public ReadOptions Options(Call call)
    {
        call.Forbid(
            firstStay,
            "is about every subject, and --under-way about those seen by a time. Give one of them.",
            when: call.Has(underWay)
        );
        return new()
        {
            Layout = call.Choice<Layout>(layout),
            Id = call.Text(id),
            Time = call.Text(time),
            State = call.Text(state),
            Step = call.Read(step, text =>
                Duration.Parse(text) is { Value: > 0 } length ? length : throw new SojournException("the step must be above zero.")
            ),
            UnitName = call.Text(unit) is string name ? (name.Length > 2 ? name.TrimEnd('s') : name) : null,
            Until = Moment(call, until),
            FromColumn = call.Text(fromColumn),
            ToColumn = call.Text(toColumn),
            Start = call.Text(start),
            End = call.Text(end),
            Duration = call.Text(duration),
            Next = call.Text(next),
            Entry = call.Text(entry),
            Status = call.Text(status),
            Weight = call.Text(weight),
            Columns = call.Has(columns) ? Call.Pair(columns, call.Text(columns)!, ':') : null,
            DateFormat = call.Text(dateFormat),
            Sheet = call.Text(sheet),
            By = call.Text(By),
            Covariates = call.List(Covariates),
            Categorical = call.List(Categorical),
            HalfLife = call.Length(HalfLife),
            FirstStayUnknown = call.Choice<FirstStay>(firstStay) == FirstStay.Unknown,
            UnderWay = Moment(call, underWay),
            MaxGap = call.Length(maxGap),
            Missing = call.Has(missing) ? call.List(missing) : null,
            CaseSensitive = call.Has(caseSensitive),
            Delimiter = call.Read(delimiter, text => text is "tab" or "\\t" ? '\t'
                : text.Length == 1 ? text[0]
                : throw new SojournException("give one character, or 'tab'.")),
            DecimalComma = call.Choice<DecimalMark>(decimalMark) is DecimalMark mark ? mark == DecimalMark.Comma : null,
            Encoding = call.Text(encoding),
            Progress = call.Terminal.Progress("Reading"),
        };
    }
}
