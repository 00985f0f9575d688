using Sojourn.IO;

namespace Sojourn.Cli;

/// <summary>The flags that say how a table is read.</summary>
internal sealed class ReadingFlags
{
    private readonly Flag layout = new("--layout", "NAME", $"What a row is: {string.Join(", ", EnumNames.All<Layout>())}. Detected where the header settles it.");
    private readonly Flag id = new("--id", "COLUMN", "The column that tells subjects apart. '' says that there is none.");
    private readonly Flag time = new("--time", "COLUMN", "The column of times.");
    private readonly Flag state = new("--state", "COLUMN", "The column of states.");
    private readonly Flag step = new("--step", "T", "The length of one step, such as 0.5, or for dates 1d, 6h or 1mo. Chosen if left out.");
    private readonly Flag until = new("--until", "TIME", "When observation ended, for a log that records only changes.");
    private readonly Flag firstStay = new("--first-stay", "fresh|unknown", "Whether each subject's first stay began at its first row (the default) or before.");
    private readonly Flag maxGap = new("--max-gap", "T", "The longest silence across which a stay is taken to have gone on.");
    private readonly Flag missing = new("--missing", "A,B", "The spellings of a missing state, in place of NA, N/A, NaN and null.", repeats: true);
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

    public FlagGroup Group => new("Reading data", id, time, state, layout, step, until, firstStay, maxGap, missing, caseSensitive, delimiter, decimalMark, encoding);

    public ReadOptions Options(Call call) => new()
    {
        Layout = call.Choice<Layout>(layout),
        Id = call.Text(id),
        Time = call.Text(time),
        State = call.Text(state),
        Step = call.Read(step, text => Duration.Parse(text) is { Value: > 0 } length ? length : throw new SojournException("the step must be above zero.")),
        Until = call.Number(until, _ => true, "a time") is double end ? end : null,
        FirstStayUnknown = call.Choice<FirstStay>(firstStay) == FirstStay.Unknown,
        MaxGap = call.Length(maxGap),
        Missing = call.Has(missing) ? call.List(missing) : null,
        CaseSensitive = call.Has(caseSensitive),
        Delimiter = call.Read(delimiter, text => text is "tab" or "\\t" ? '\t' : text.Length == 1 ? text[0] : throw new SojournException("give one character, or 'tab'.")),
        DecimalComma = call.Choice<DecimalMark>(decimalMark) is DecimalMark mark ? mark == DecimalMark.Comma : null,
        Encoding = call.Text(encoding),
        Progress = call.Terminal.Progress("Reading"),
    };
}
