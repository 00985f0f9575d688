using Sojourn.IO;
using Sojourn.IO.Cells;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The flags that say how a table is read.</summary>
internal sealed class ReadingFlags
{
    // The layout and the columns.
    private readonly Flag layout = Flag.Value(
        "--layout",
        "NAME",
        $"What a row is: {string.Join(", ", EnumNames.All<Layout>())}. Detected where the header settles it."
    );
    private readonly Flag id = Column("--id", "The column that tells subjects apart. '' says that there is none.");
    private readonly Flag time = Column("--time", "The column of times.");
    private readonly Flag state = Column("--state", "The column of states.");
    private readonly Flag fromColumn = Column("--from-column", "The column of states left, where a row is a move.");
    private readonly Flag toColumn = Column("--to-column", "The column of states entered.");
    private readonly Flag start = Column("--start", "The column of times at which stays begin, where a row is a stay.");
    private readonly Flag end = Column("--end", "The column of times at which stays, or observation, end.");
    private readonly Flag duration = Column("--duration", "The column of lengths of stay.");
    private readonly Flag next = Column("--next", "The column of states that follow stays.");
    private readonly Flag entry = Column("--entry", "The column of stays' ages when first seen.");
    private readonly Flag status = Column("--status", "The column that says whether a possible move happened.");
    private readonly Flag eventColumn = Column("--event", "The column that says how each interval ends, as in R's survival package.");
    private readonly Flag lifecycle = Column("--lifecycle", "The column that says whether a row starts or completes an activity.");
    private readonly Flag weight = Column("--weight", "The column of subjects' weights, each a number of like subjects.");
    private readonly Flag columns = Flag.Value(
        "--columns",
        "FIRST:LAST",
        "The range of columns of steps or milestones, where a row is a subject."
    );

    // Turning rows into stays.
    private readonly Flag step = Flag.Value(
        "--step",
        "T",
        "The length of one step, such as 0.5, or for dates 1d, 6h or 1mo. Chosen if left out."
    );
    private readonly Flag unit = Flag.Value(
        "--unit",
        "NAME",
        "What one unit of numeric time is called in charts and messages, such as day."
    );
    private readonly Flag until = Flag.Value("--until", "TIME", "When observation ended, for a log that records only changes.");
    private readonly Flag firstStay = Flag.Value(
        "--first-stay",
        "fresh|unknown",
        "Whether each subject's first stay began at its first row (the default) or before."
    );
    private readonly Flag underWay = Flag.Value(
        "--under-way",
        "TIME",
        "When the data begin: only first stays seen by then have an unknown start."
    );
    private readonly Flag maxGap = Flag.Value("--max-gap", "T", "The longest silence across which a stay is taken to have gone on.");
    private readonly Flag missing = Flag.List("--missing", "A,B", "The spellings of a missing state, in place of NA, N/A, NaN and null.");
    private readonly Flag caseSensitive = Flag.Switch("--case-sensitive", "Keep apart states whose names differ only in case.");
    private readonly Flag censored = Flag.List("--censored", "A,B", "The codes that mean that observation ended, and not a state.");
    private readonly Flag finish = Flag.Value("--finish", "STATE", "Histories are complete: each ends in this new absorbing state.");
    private readonly Flag bridge = Flag.Value("--bridge", "T", "A state that is missing for at most this long does not interrupt a stay.");

    // Choosing and mending rows.
    private readonly WhereFlag where = new();
    private readonly Flag badRows = Flag.Value(
        "--bad-rows",
        "stop|repair|skip",
        "On a faulty row: stop (the default), repair what can be, or leave its subject out."
    );

    // The file and its cells.
    private readonly Flag timeZone = Flag.Value("--time-zone", "ZONE", "The zone of times without an offset, such as Europe/Rome.");
    private readonly Flag workingHours = Flag.Value(
        "--working-hours",
        "HOURS",
        "Count only these hours, such as 'Mon-Fri 09:00-17:00', in stays and horizons."
    );
    private readonly Flag noHeader = Flag.Switch("--no-header", "The first row is data, and the columns are named 1, 2, 3 and so on.");
    private readonly Flag dateFormat = Flag.Value(
        "--date-format",
        "FORMAT",
        "dmy, mdy, ymd, excel, unix, unix-ms, number, or a pattern such as dd/MM/yyyy."
    );
    private readonly Flag sheet = Flag.Value("--sheet", "NAME", "A workbook's sheet, by name or number.");
    private readonly Flag delimiter = Flag.Value("--delimiter", "CHAR", "The character between cells, or 'tab'. Detected if left out.");
    private readonly Flag decimalMark = Flag.Value("--decimal", "point|comma", "The decimal mark, where the numbers do not settle it.");
    private readonly Flag encoding = Flag.Value("--encoding", "NAME", "A text file's code page, where it is not Unicode or Western.");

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

    // These four apply while the table is read, but help lists them with the model's flags.
    public Flag By { get; } = Column("--by", "Give each group its own law, near one that all share. Answers gain a group column.");

    public Flag Covariates { get; } = Flag.List("--covariates", "X,Y", "Columns that shift the hazard of each move.");

    public Flag Categorical { get; } = Flag.List("--categorical", "X,Y", "The covariates whose numbers are codes for categories.");

    public Flag HalfLife { get; } =
        Flag.Value("--half-life", "T", "For a process that drifts: a stay that began this long ago counts half.");

    public Flag Rejects { get; } = Flag.Value("--rejects", "FILE", "Write the rows that --bad-rows changed or left out, as CSV.");

    public FlagGroup[] GroupsForStays =>
        [
            new("Reading data", [.. FlagsOfAnyTable, underWay, maxGap, bridge, missing, censored, finish, caseSensitive, weight]),
            ChoosingRows,
            new("Other layouts", layout, fromColumn, toColumn, start, end, duration, next, entry, status, eventColumn, lifecycle, columns),
            OtherFiles,
        ];

    public FlagGroup[] GroupsForSeries =>
        [new("Reading data", [.. FlagsOfAnyTable, missing, caseSensitive, weight, start, layout, columns]), ChoosingRows, OtherFiles];

    private Flag[] FlagsOfAnyTable => [id, time, state, step, unit, until, dateFormat, timeZone, workingHours, firstStay];

    private FlagGroup ChoosingRows => new("Choosing rows", where.Flag, badRows, Rejects);

    private FlagGroup OtherFiles => new("Other files", sheet, noHeader, delimiter, decimalMark, encoding);

    /// <summary>A time given with a flag, written as the data's are or in ISO 8601.</summary>
    public Moment? ReadMoment(Call call, Flag flag) => call.Parse(flag, text => TimeFormat.ParseMoment(text, call.Text(dateFormat)));

    public string? ReadDateFormat(Call call) => call.Text(dateFormat);

    public ReadOptions Read(Call call)
    {
        call.Forbid(
            firstStay,
            "is about every subject, and --under-way about those seen by a time. Give one of them.",
            when: call.Has(underWay)
        );
        BadRows onBadRow = call.Choice<BadRows>(badRows) ?? BadRows.Stop;
        call.Forbid(Rejects, "needs --bad-rows repair or --bad-rows skip.", when: onBadRow == BadRows.Stop);
        return new ReadOptions
        {
            Layout = call.Choice<Layout>(layout),
            Id = call.Text(id),
            Time = call.Text(time),
            State = call.Text(state),
            Step = ReadStep(call),
            UnitName = call.Text(unit) is string name ? Singular(name) : null,
            Until = ReadMoment(call, until),
            FromColumn = call.Text(fromColumn),
            ToColumn = call.Text(toColumn),
            Start = call.Text(start),
            End = call.Text(end),
            Duration = call.Text(duration),
            Next = call.Text(next),
            Entry = call.Text(entry),
            Status = call.Text(status),
            Event = call.Text(eventColumn),
            Lifecycle = call.Text(lifecycle),
            Weight = call.Text(weight),
            Columns = call.Text(columns) is string range ? columns.ParsePair(range, ':') : null,
            DateFormat = call.Text(dateFormat),
            Sheet = call.Text(sheet),
            By = call.Text(By),
            Covariates = call.List(Covariates),
            Categorical = call.List(Categorical),
            HalfLife = call.Length(HalfLife),
            FirstStayUnknown = call.Choice<FirstStay>(firstStay) == FirstStay.Unknown,
            UnderWay = ReadMoment(call, underWay),
            MaxGap = call.Length(maxGap),
            Missing = call.Has(missing) ? call.List(missing) : null,
            Censored = call.Has(censored) ? call.List(censored) : null,
            Finish = call.Text(finish),
            Bridge = call.Length(bridge),
            Where = where.Read(call),
            BadRows = onBadRow,
            TimeZone = call.Text(timeZone),
            WorkingHours = call.Text(workingHours),
            NoHeader = call.Has(noHeader),
            CaseSensitive = call.Has(caseSensitive),
            Delimiter = ReadDelimiter(call),
            DecimalComma = call.Choice<DecimalMark>(decimalMark) is DecimalMark mark ? mark == DecimalMark.Comma : null,
            Encoding = call.Text(encoding),
            Progress = call.Terminal.Progress("Reading"),
        };
    }

    private static Flag Column(string name, string purpose) => Flag.Value(name, "COLUMN", purpose);

    /// <summary>"days" becomes "day", but a symbol such as "s" or "ms" stays as it is.</summary>
    private static string Singular(string unitName) => unitName.Length > 2 ? unitName.TrimEnd('s') : unitName;

    private Duration? ReadStep(Call call)
    {
        Duration? length = call.Parse(step, Duration.Parse);
        if (length is { Value: <= 0 })
        {
            throw step.Invalid("the step must be above zero.");
        }

        return length;
    }

    private char? ReadDelimiter(Call call) =>
        call.Text(delimiter) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            [char only] => only,
            _ => throw delimiter.Invalid("give one character, or 'tab'."),
        };
}
