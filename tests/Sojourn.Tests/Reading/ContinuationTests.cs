using CsCheck;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>A model that is continued with later rows, or merged from shards, must equal the one fitted to all rows at once.</summary>
public sealed class ContinuationTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(Layout.Events, "")]
    [InlineData(Layout.Events, "--half-life 7")]
    [InlineData(Layout.Events, "--max-gap 3 --first-stay unknown")]
    [InlineData(Layout.Transitions, "")]
    [InlineData(Layout.Stays, "")]
    [InlineData(Layout.Mstate, "")]
    public void Any_split_into_update_or_merge_equals_the_whole(Layout layout, string flags) =>
        Gen.Int.ForAll(25, seed =>
        {
            var random = new Random(seed);
            Log log = RandomLog(layout, flags, random);
            Histories whole = Load(Fit("whole.json", log, log.Rows));

            AssertSame(whole, FitInTwoParts(log, random));
            AssertSame(whole, FitInShards(log));
        });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Transitions_at_the_last_time_count_once_when_they_are_sent_again(int rowsSentAgain)
    {
        const int SavedRows = 4;
        StateEvent[] rows =
        [
            new("a", 0, "new"),
            new("a", 3, "review"),
            new("a", 3, "held"),
            new("a", 3, "done"),
            new("a", 3, "new"),
            new("a", 5, "new"),
        ];
        ModelFile.Save(SemiMarkovModel.Fit(Histories.FromEvents(rows[..SavedRows])), scratch["m.json"]);

        Histories continued = Load(scratch["m.json"]).Append(rows[(SavedRows - rowsSentAgain)..]);

        AssertSame(Histories.FromEvents(rows), continued);
    }

    [Fact]
    public void New_rows_are_read_as_the_first_were()
    {
        string first = scratch.Write("a.csv", "rig,seen,mood\na,25/01/2024,up\n");
        Tool.Succeeds("fit", first, "--id", "rig", "--time", "seen", "--state", "mood", "-o", scratch["m.json"]);
        string later = scratch.Write("b.csv", "rig,seen,mood\na,01/02/2024,down\n");

        List<Row> counts = Tool.Csv("show", scratch["m.json"], later, "--table", "counts");

        // The first file has the day first, and from 25 January to 1 February is 7 days.
        Assert.Equal("7", counts.Single(row => row["state"] == "up")["steps"]);
    }

    public void Dispose() => scratch.Dispose();

    private static Log RandomLog(Layout layout, string flags, Random random)
    {
        string[] lines = new RandomStays(random, revisits: true, emptyEnds: false).Write(layout);
        string[] rows = lines[1..];
        if (layout == Layout.Events)
        {
            // After the first two rows, one in nine loses its state, which is its last letter.
            for (int row = 2; row < rows.Length; row++)
            {
                if (random.Next(9) == 0)
                {
                    rows[row] = rows[row][..^1] + "NA";
                }
            }
        }

        int timeColumn = layout == Layout.Events ? 1 : 3;
        return new Log(lines[0], rows, timeColumn, ["--step", "2", "--exits", "independent", .. ShowStays.Split(flags)]);
    }

    private static Histories Load(string model) => ModelFile.Load(model).Data;

    private static void AssertSame(Histories whole, Histories parts)
    {
        Assert.Equal(RoundedCounts(whole), RoundedCounts(parts));
        Assert.Equal(whole.OpenStays.ToHashSet(), [.. parts.OpenStays]);
        Assert.Equal(whole.FirstStays, parts.FirstStays);
    }

    /// <summary>A half-life applied in two parts may differ in the last digits.</summary>
    private static IEnumerable<StayCount> RoundedCounts(Histories histories) =>
        histories.Counts.Select(row => row with { Count = Math.Round(row.Count, 10) });

    /// <summary>Cuts each subject between two of its times. The rows at its last time before the cut may be sent again.</summary>
    private Histories FitInTwoParts(Log log, Random random)
    {
        string[][][] subjects = [.. log.Rows.GroupBy(row => row.Split(',')[0]).Select(log.GroupByTime)];
        int[] cuts = [.. subjects.Select(times => random.Next(1, times.Length + 1))];
        List<string> earlyRows = [];
        List<string> laterRows = [];
        foreach ((string[][] times, int cut) in subjects.Zip(cuts))
        {
            int timesSentAgain = random.Next(2);
            earlyRows.AddRange(times[..cut].SelectMany(rows => rows));
            laterRows.AddRange(times[(cut - timesSentAgain)..].SelectMany(rows => rows));
        }

        string model = Fit("early.json", log, earlyRows);
        Tool.Succeeds("fit", model, WriteRows(log, laterRows), "-o", model);
        return Load(model);
    }

    /// <summary>Fits the even and the odd subjects apart. A shard in which no row has a state cannot be fitted.</summary>
    private Histories FitInShards(Log log)
    {
        List<string> models = [];
        foreach (IGrouping<int, string> shard in log.Rows.GroupBy(row => row[1] % 2))
        {
            if (!shard.All(row => row.EndsWith("NA", StringComparison.Ordinal)))
            {
                models.Add(Fit($"{shard.Key}.json", log, shard));
            }
        }

        Tool.Succeeds(["fit", .. models, "-o", scratch["merged.json"]]);
        return Load(scratch["merged.json"]);
    }

    /// <returns>The path of the saved model.</returns>
    private string Fit(string name, Log log, IEnumerable<string> rows)
    {
        Tool.Succeeds(["fit", WriteRows(log, rows), .. log.Flags, "-o", scratch[name]]);
        return scratch[name];
    }

    private string WriteRows(Log log, IEnumerable<string> rows) => scratch.Write("rows.csv", string.Join('\n', rows.Prepend(log.Header)));

    /// <summary>A table, and the flags with which it is fitted.</summary>
    private sealed record Log(string Header, string[] Rows, int TimeColumn, string[] Flags)
    {
        public string[][] GroupByTime(IEnumerable<string> rows) =>
            [.. rows.GroupBy(row => row.Split(',')[TimeColumn]).Select(tied => tied.ToArray())];
    }
}
