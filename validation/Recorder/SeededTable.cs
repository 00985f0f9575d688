using System.Globalization;

namespace Sojourn.Recorder;

/// <summary>A few random histories over the states a, b and c, written in a random layout with a random kind of time.</summary>
internal sealed class SeededTable(Random random)
{
    private static readonly string[] States = ["a", "b", "c"];

    private static readonly string[] DatePatterns =
    [
        "yyyy-MM-dd",
        "dd/MM/yyyy",
        "M/d/yy",
        "d MMM yyyy",
        "yyyyMMdd",
        "yyyy-MM-dd'T'HH:mm:ss'+01:00'",
        "dd.MM.yyyy h:mm tt",
    ];

    private readonly string? datePattern = random.Next(2) == 0 ? null : DatePatterns[random.Next(DatePatterns.Length)];
    private readonly double unit = random.GetItems([1, 1, 1, 0.25, 1.37, 30.4], 1)[0];

    /// <summary>The flags without which a table with this header cannot be read.</summary>
    public static string FlagsFor(string[] header) =>
        header[1] switch
        {
            "w1" => "--columns w1:w4",
            "a" => "--columns a:c",
            _ => "",
        };

    /// <summary>The header, and then the rows.</summary>
    public List<string[]> Rows()
    {
        List<Stay> stays = [.. Enumerable.Range(1, random.Next(1, 5)).SelectMany(subject => History($"s{subject}"))];
        IEnumerable<IGrouping<string, Stay>> subjects = stays.GroupBy(stay => stay.Id);
        IEnumerable<Stay> byTime = stays.OrderBy(stay => stay.Start);
        (string header, IEnumerable<string> lines) = random.Next(12) switch
        {
            0 => ("id|time|state|x", stays.Select(s => $"{s.Id}|{Time(s.Start)}|{s.State}|{s.X}")),
            1 => ("Status|ticket|changed_at|x", byTime.Select(s => $"{s.State}|{s.Id}|{Time(s.Start)}|{s.X}")),
            2 => ("id|state", stays.SelectMany(s => Enumerable.Repeat($"{s.Id}|{s.State}", s.Length))),
            3 => ("id|from|to|time|x", byTime.Select(s => $"{s.Id}|{s.State}|{s.Next}|{Time(s.End)}|{s.X}")),
            4 => ("id|state|start|end|x", stays.Select(s => $"{s.Id}|{s.State}|{Time(s.Start)}|{Time(s.End)}|{s.X}")),
            5 => ("id|state|entry|exit|next", byTime.Select(s => $"{s.Id}|{s.State}|{Time(s.Start)}|{Time(s.End)}|{s.Next}")),
            6 => ("id|state|duration|x", stays.Select(s => $"{s.Id}|{s.State}|{s.Length}|{s.X}")),
            7 => ("state|duration|next|entry", stays.Select(s => $"{s.State}|{s.Length}|{s.Next}|{s.Length / 3}")),
            8 => ("id|from|to|Tstart|Tstop|status", stays.SelectMany(PossibleTransitions)),
            9 => ("id|w1|w2|w3|w4", subjects.Select(own => $"{own.Key}|{string.Join('|', random.GetItems(States, 4))}")),
            10 => ("id|a|b|c|end", subjects.Select(Milestones)),
            _ => ("state|entry|steps|next|count", stays.Select(s => $"{s.State}|0|{s.Length + 1}|{s.Next}|{s.X}")),
        };
        return [.. lines.Prepend(header).Append("").Select(line => line.Split('|'))];
    }

    private IEnumerable<Stay> History(string id)
    {
        int start = random.Next(3);
        int x = random.Next(1, 4);
        string state = States[random.Next(2)];
        for (int left = random.Next(1, 6); left > 0; left--)
        {
            string next = left == 1 ? "" : States[random.Next(States.Length)];
            var stay = new Stay(id, state, start, random.Next(6), next, x);
            yield return stay;
            start = stay.End;
            state = next;
        }
    }

    private IEnumerable<string> PossibleTransitions(Stay s) =>
        States.Except([s.State]).Select(to => $"{s.Id}|{s.State}|{to}|{Time(s.Start)}|{Time(s.End)}|{(to == s.Next ? 1 : 0)}");

    private string Milestones(IGrouping<string, Stay> own)
    {
        IEnumerable<string> entries = States.Select(state => own.FirstOrDefault(s => s.State == state) is Stay s ? Time(s.Start) : "");
        return $"{own.Key}|{string.Join('|', entries)}|{Time(own.Last().End)}";
    }

    private string Time(int ticks) =>
        datePattern is null
            ? (ticks * unit).ToString("G6", CultureInfo.InvariantCulture)
            : new DateTime(2024, 1, 5).AddDays(ticks * unit).ToString(datePattern, CultureInfo.InvariantCulture);

    private sealed record Stay(string Id, string State, int Start, int Length, string Next, int X)
    {
        public int End => Start + Length;
    }
}
