using System.Text;
using CsCheck;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Random histories, whose stays are known because they are generated as stays.</summary>
public sealed class LayoutPropertyTests : IDisposable
{
    private static readonly string[] Names = ["a", "b", "c", "d"];

    private readonly Scratch scratch = new();

    public static TheoryData<Layout> Layouts => [.. Enum.GetValues<Layout>()];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Any_history_reads_back_the_same_and_in_any_order_of_rows(Layout layout) => Gen.Int.ForAll(60, seed =>
        {
            var random = new Random(seed);
            Span[] spans = Generate(
                random,
                revisits: layout != Layout.Milestones,
                emptyEnds: layout is not (Layout.Transitions or Layout.Mstate)
            );
            string[] lines = Write(layout, spans);
            var options = new ReadOptions
            {
                Layout = layout is Layout.Wide or Layout.Milestones ? layout : null,
                Columns =
                    layout == Layout.Wide ? ("t0", "t39")
                    : layout == Layout.Milestones ? ("a", "d")
                    : null,
            };
            var expected = spans
                .CountBy(s => (s.State, Steps: s.End - s.Start, s.Next))
                .Select(c => new StayCount(c.Key.State, 0, c.Key.Steps, c.Key.Next, c.Value))
                .ToHashSet();
            Assert.Equal(expected, [.. Read(lines, options).Counts]);
            random.Shuffle(lines.AsSpan(1, layout == Layout.Sequence ? 0 : lines.Length - 1));
            Assert.Equal(expected, [.. Read(lines, options).Counts]);
        });

    [Theory]
    [InlineData(Layout.Events, "")]
    [InlineData(Layout.Events, "--half-life 7")]
    [InlineData(Layout.Events, "--max-gap 3 --first-stay unknown")]
    [InlineData(Layout.Transitions, "")]
    [InlineData(Layout.Stays, "")]
    [InlineData(Layout.Mstate, "")]
    public void Any_split_into_update_or_merge_equals_the_whole(Layout layout, string flags) => Gen.Int.ForAll(25, seed =>
        {
            var random = new Random(seed);
            string[] lines = Write(layout, Generate(random, revisits: true, emptyEnds: false)),
                options = ["--step", "2", "--exits", "independent", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
            if (layout == Layout.Events)
            {
                lines = [lines[0], .. lines.Skip(1).Select((line, i) => i > 1 && random.Next(9) == 0 ? line[..^1] + "NA" : line)];
            }

            string Csv(string name, IEnumerable<string> rows) => scratch.Write(name, string.Join('\n', rows.Prepend(lines[0])));
            string Fit(string name, params string[] args) =>
                Tool.Succeeds(["fit", .. args, "-o", scratch[name]]) is var _ ? scratch[name] : null;
            Histories whole = ModelFile.Load(Fit("whole.json", [Csv("all.csv", lines.Skip(1)), .. options])).Data;

            // Each subject is cut between two of its times, and its last rows before the cut may be sent again.
            var subjects = lines
                .Skip(1)
                .GroupBy(line => line.Split(',')[0])
                .Select(rows => rows.GroupBy(row => TimeOf(layout, row)).ToArray())
                .ToArray();
            int[] cuts = [.. subjects.Select(times => random.Next(1, times.Length + 1))];
            string early = Fit(
                "early.json",
                [Csv("early.csv", subjects.SelectMany((times, i) => times[..cuts[i]].SelectMany(rows => rows))), .. options]
            );
            string later = Csv(
                "later.csv",
                subjects.SelectMany((times, i) => times[(cuts[i] - random.Next(2))..].SelectMany(rows => rows))
            );
            AssertSame(whole, ModelFile.Load(Fit("early.json", early, later)).Data);

            string[] shards =
            [
                .. lines
                    .Skip(1)
                    .GroupBy(line => line[1] % 2)
                    .Where(shard => !shard.All(line => line.EndsWith("NA", StringComparison.Ordinal)))
                    .Select(shard => Fit($"{shard.Key}.json", [Csv("shard.csv", shard), .. options])),
            ];
            AssertSame(whole, ModelFile.Load(Fit("merged.json", shards)).Data);
        });

    [Fact]
    public void Moves_at_the_last_time_count_once_when_they_are_sent_again()
    {
        StateEvent[] rows =
        [
            new("a", 0, "new"),
            new("a", 3, "review"),
            new("a", 3, "held"),
            new("a", 3, "done"),
            new("a", 3, "new"),
            new("a", 5, "new"),
        ];
        for (int resent = 0; resent <= 3; resent++)
        {
            ModelFile.Save(SemiMarkovModel.Fit(Histories.FromEvents(rows[..4])), scratch["m.json"]);
            AssertSame(Histories.FromEvents(rows), ModelFile.Load(scratch["m.json"]).Data.Append(rows[(4 - resent)..]));
        }
    }

    [Fact]
    public void A_long_log_read_on_two_threads_is_counted_sorted_and_refused_like_a_short_one()
    {
        string[] lines =
        [
            "id,time,state,w",
            .. Enumerable.Range(0, 100_000).Select(row => $"subject-{row % 1000},{row / 1000 * 2},{Names[row / 1000 % 2]},1"),
        ];
        StayCount[] expected = [new("a", 0, 2, "b", 50_000), new("b", 0, 0, null, 1000), new("b", 0, 2, "a", 49_000)];
        Assert.Equal(expected, Read(lines, new()).Counts);
        (lines[90_001], lines[95_001]) = (lines[95_001], lines[90_001]);
        Assert.Equal(expected, Read(lines, new()).Counts);
        lines[80_000] += "0";
        Assert.Contains("line 80001", Assert.Throws<SojournException>(() => Read(lines, new ReadOptions { Weight = "w" })).Message);
    }

    [Fact]
    public void Parts_that_do_not_go_together_are_refused()
    {
        string Fit(string name, string rows, params string[] flags) =>
            Tool.Succeeds(["fit", scratch.Write("part.csv", "id,time,state\n" + rows), "-o", scratch[name], .. flags]) is var _
                ? scratch[name]
                : null;
        string model = Fit("a.json", "a,0,up\na,4,degraded\n");
        Tool.Run("fit", model, scratch.Write("old.csv", "id,time,state\na,3,up\n"), "-o", model)
            .Fails(1, "old.csv, line 2", "'a'", "older");
        Tool.Run("fit", model, scratch.Write("dated.csv", "id,time,state\nb,2024-01-01,up\n")).Fails(1, "plain numbers");
        Tool.Run("fit", model, Fit("b.json", "a,5,up\n")).Fails(1, "'a'", "two of the models");
        Tool.Run("fit", model, Fit("b.json", "b,5,up\n", "--step", "2")).Fails(1, "steps differ");
        Tool.Run("fit", model, Fit("b.json", "b,5,up\n", "--prior", Files.Case("tiny-prior.json"))).Fails(1, "different priors");
    }

    [Fact]
    public void New_rows_are_read_as_the_first_were()
    {
        Tool.Succeeds(
            "fit",
            scratch.Write("a.csv", "rig,seen,mood\na,25/01/2024,up\n"),
            "--id",
            "rig",
            "--time",
            "seen",
            "--state",
            "mood",
            "-o",
            scratch["m.json"]
        );
        string later = scratch.Write("b.csv", "rig,seen,mood\na,01/02/2024,down\n");
        Assert.Equal("7", Tool.Csv("show", scratch["m.json"], later, "--table", "counts").Single(row => row["state"] == "up")["steps"]);
    }

    [Fact]
    public void A_weight_is_that_many_subjects_and_a_half_life_halves_by_the_start()
    {
        string[] lines = ["id,time,state,w", "a,0,up,3", "a,10,down,3", "a,20,down,3"];
        Assert.Equal([3, 3], Read(lines, new ReadOptions { Weight = "w" }).Counts.Select(row => row.Count));
        Assert.Equal([0.5, 0.25], Read(lines, new ReadOptions { HalfLife = 10 }).Counts.Select(row => row.Count));
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_mutated_table_gives_a_result_or_a_clear_error(Layout layout) => Gen.Int.ForAll(150, seed =>
        {
            var random = new Random(seed);
            string text = string.Join('\n', Write(layout, Generate(random, revisits: layout != Layout.Milestones, emptyEnds: true)));
            AssertNoCrash(
                Tool.Run([
                    "forecast",
                    scratch.Write("m.csv", Mutate(text, random)),
                    "--draws",
                    "8",
                    "--horizon",
                    "3",
                    "--format",
                    "csv",
                    .. layout is Layout.Wide ? ["--columns", "t0:t39"]
                    : layout is Layout.Milestones ? ["--columns", "a:d", "--layout", "milestones"]
                    : (string[])[],
                ])
            );
        });

    [Fact]
    public void A_mutated_prior_process_or_model_gives_a_result_or_a_clear_error()
    {
        Tool.Succeeds("fit", Files.Case("tiny.csv"), "--prior", Files.Case("tiny-prior.json"), "-o", scratch["model.json"]);
        string[] texts =
        [
            .. new[] { scratch["model.json"], Files.Case("tiny-prior.json"), Files.Case("factory.json") }.Select(File.ReadAllText),
        ];
        Gen.Int.ForAll(1500, seed =>
            AssertNoCrash(
                Tool.Run(
                    "forecast",
                    scratch.Write("m.json", Mutate(texts[(uint)seed % 3], new Random(seed))),
                    "--from",
                    (uint)seed % 3 == 2 ? "1" : "up",
                    "--draws",
                    "8",
                    "--horizon",
                    "3",
                    "--format",
                    "csv"
                )
            )
        );
    }

    public void Dispose() => scratch.Dispose();

    private static void AssertNoCrash(Tool run)
    {
        if (run.Exit != 0)
        {
            run.Fails(1);
        }

        Assert.DoesNotContain(",NaN", run.Output);
    }

    private static byte[] Mutate(string text, Random random)
    {
        string[] pieces =
        [
            "",
            "\"",
            ",",
            "\n",
            ";",
            "-",
            "0",
            "9999999",
            "1e308",
            "e-300",
            ".5",
            "NA",
            "\0",
            "2024-02-30",
            "1/2/03",
            "{",
            "]",
            "null",
            "\\ud800",
        ];
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(text)];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            bytes.RemoveRange(at, Math.Min(random.Next(3), bytes.Count - at - 1));
            bytes.InsertRange(
                at,
                random.Next(8) == 0 ? [(byte)random.Next(256)] : Encoding.UTF8.GetBytes(pieces[random.Next(pieces.Length)])
            );
        }

        return [.. bytes];
    }

    private static void AssertSame(Histories whole, Histories parts)
    {
        Assert.Equal(
            whole.Counts.Select(row => row with { Count = Math.Round(row.Count, 10) }),
            parts.Counts.Select(row => row with { Count = Math.Round(row.Count, 10) })
        );
        Assert.Equal(whole.OpenStays.ToHashSet(), [.. parts.OpenStays]);
        Assert.Equal(whole.FirstStays, parts.FirstStays);
    }

    private static string TimeOf(Layout layout, string row) => row.Split(',')[layout == Layout.Events ? 1 : 3];

    private static Histories Read(string[] lines, ReadOptions options) =>
        HistoryReader.FromStream(new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines))), options);

    private static Span[] Generate(Random random, bool revisits, bool emptyEnds) =>
        [
            .. Enumerable
                .Range(0, random.Next(1, 6))
                .SelectMany(subject =>
                {
                    List<Span> spans = [];
                    for (int stays = random.Next(1, 5), time = 0, state = revisits ? random.Next(4) : 0; stays > 0; stays--)
                    {
                        int next = (state + (revisits ? random.Next(1, 4) : 1)) % 4,
                            length = random.Next(stays == 1 && emptyEnds ? 0 : 1, 7);
                        spans.Add(new Span($"s{subject}", Names[state], time, time += length, stays == 1 ? null : Names[next]));
                        state = next;
                    }

                    return spans;
                }),
        ];

    private static string[] Write(Layout layout, Span[] spans)
    {
        IEnumerable<IGrouping<string, Span>> subjects = spans.GroupBy(s => s.Id);
        IEnumerable<string> Steps(IEnumerable<Span> own) =>
            own.SelectMany(s => Enumerable.Repeat(s.State, s.End - s.Start + (s.Next is null ? 1 : 0)));
        return layout switch
        {
            Layout.Events =>
            [
                "id,time,state",
                .. spans.SelectMany(s =>
                    s.Next is null
                        ? [$"{s.Id},{s.Start},{s.State}", $"{s.Id},{s.End},{s.State}"]
                        : (string[])[$"{s.Id},{s.Start},{s.State}"]
                ),
            ],
            Layout.Sequence => ["id,state", .. subjects.SelectMany(own => Steps(own).Select(state => $"{own.Key},{state}"))],
            Layout.Transitions => ["id,from,to,time", .. spans.Select(s => $"{s.Id},{s.State},{s.Next ?? "cens"},{s.End}")],
            Layout.Stays => ["id,state,start,end", .. spans.Select(s => $"{s.Id},{s.State},{s.Start},{s.End}")],
            Layout.Mstate =>
            [
                "id,from,to,Tstart,Tstop,status",
                .. spans.SelectMany(s =>
                    Names.Where(to => to != s.State).Select(to => $"{s.Id},{s.State},{to},{s.Start},{s.End},{(to == s.Next ? 1 : 0)}")
                ),
            ],
            Layout.Wide =>
            [
                "id," + string.Join(',', Enumerable.Range(0, 40).Select(t => $"t{t}")),
                .. subjects.Select(own => $"{own.Key},{string.Join(',', Steps(own))}"),
            ],
            Layout.Milestones =>
            [
                "id,a,b,c,d,end",
                .. subjects.Select(own =>
                    $"{own.Key},{string.Join(',', Names.Select(name => own.FirstOrDefault(s => s.State == name)?.Start))},{own.Last().End}"
                ),
            ],
            _ => ["state,entry,steps,next,count", .. spans.Select(s => $"{s.State},0,{s.End - s.Start},{s.Next},1")],
        };
    }

    private sealed record Span(string Id, string State, int Start, int End, string Next);
}
