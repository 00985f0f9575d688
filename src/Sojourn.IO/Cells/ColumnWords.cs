using System.Text;

namespace Sojourn.IO.Cells;

/// <summary>What the name of a column says about the times in it.</summary>
internal sealed class ColumnWords
{
    private static readonly string[] OfDates = ["date", "datum", "fecha", "data", "day", "dt", "dat", "jour", "tag"];
    private static readonly string[] OfHours = ["hour", "hr", "hh"];
    private static readonly string[] OfClocks = ["time", "uhrzeit", "zeit", "heure", "hora", "ora", "tijd", "tm", "tod", "clock", "hhmm"];
    private static readonly string[] OfMoments = ["timestamp", "datetime", "period", "month", "at", "on", "when", "since", "until"];
    private static readonly string[] OfLengths = ["duration", "elapsed", "length", "dauer", "spent", "wait", "total", "downtime"];
    private static readonly string[] Fillers = ["of", "de", "local", "utc", "hhmmss", "mm", "ss", "yyyymmdd"];

    /// <summary>These also count at the end of a longer word, as in "startdate".</summary>
    private static readonly string[] Endings = ["date", "time", "datum", "zeit"];

    private readonly string[] words;

    public ColumnWords(string name)
    {
        words = [.. Split(name).SelectMany(WithEndingApart)];
        Topic = string.Concat(words.Except([.. OfDates, .. OfHours, .. OfClocks, .. Fillers]));
    }

    /// <summary>What the time is of: "start" for both start_date and StartTime, and nothing for "date".</summary>
    public string Topic { get; }

    /// <summary>Whether the name is one for calendar dates. A "day" may as well be a count of days.</summary>
    public bool SaysDate => words.Any(word => word != "day" && (OfDates.Contains(word) || OfMoments.Contains(word)));

    public bool SaysHour => words.Any(OfHours.Contains);

    public bool SaysClock => (SaysHour || words.Any(OfClocks.Contains)) && !SaysLength;

    public bool MayBeHeartRate => words.Contains("hr");

    public bool SaysLength => words.Any(OfLengths.Contains);

    private static string[] Split(string name)
    {
        var spaced = new StringBuilder();
        char previous = ' ';
        foreach (char letter in name)
        {
            if (char.IsUpper(letter) && char.IsLower(previous))
            {
                spaced.Append(' ');
            }

            spaced.Append(char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' ');
            previous = letter;
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static string[] WithEndingApart(string word)
    {
        string? ending = Array.Find(Endings, ending => word.EndsWith(ending, StringComparison.Ordinal));
        bool isWhole = word == ending || OfClocks.Contains(word) || OfMoments.Contains(word) || OfLengths.Contains(word);
        return ending is null || isWhole ? [word] : [word[..^ending.Length], ending];
    }
}
