using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>A few random histories. They are generated as stays, so those are known, and can be written in many layouts.</summary>
internal sealed class RandomStays
{
    /// <summary>The wide layout has the columns t0 to t39, which is more than any history here needs.</summary>
    private const int WideColumns = 40;

    private static readonly string[] States = ["a", "b", "c", "d"];

    private readonly List<Visit> visits = [];

    /// <param name="random">The source of randomness.</param>
    /// <param name="revisits">Whether the states come in any order. Otherwise they come once each, as milestones do.</param>
    /// <param name="emptyEnds">Whether a history's last stay may have no length.</param>
    public RandomStays(Random random, bool revisits, bool emptyEnds)
    {
        int subjects = random.Next(1, 6);
        for (int subject = 0; subject < subjects; subject++)
        {
            AddHistory($"s{subject}", random, revisits, emptyEnds);
        }
    }

    /// <summary>The layouts that can hold these histories. In the pairs layout every subject begins in a state of its own.</summary>
    public static IEnumerable<Layout> Layouts => Enum.GetValues<Layout>().Where(layout => layout != Layout.Pairs);

    /// <summary>What reading the histories must give, with a step of 1.</summary>
    public HashSet<StayCount> Counts =>
        [
            .. visits
                .CountBy(visit => (visit.State, visit.Length, visit.Next))
                .Select(like => new StayCount(like.Key.State, Entry: 0, like.Key.Length, like.Key.Next, like.Value)),
        ];

    private IEnumerable<IGrouping<string, Visit>> Subjects => visits.GroupBy(visit => visit.Id);

    /// <summary>The lines of a CSV file, the header first.</summary>
    public string[] Write(Layout layout) =>
        layout switch
        {
            Layout.Events => ["id,time,state", .. visits.SelectMany(EventRows)],
            Layout.Sequence => ["id,state", .. visits.SelectMany(SequenceRows)],
            Layout.Transitions => ["id,from,to,time", .. visits.Select(TransitionRow)],
            Layout.Stays => ["id,state,start,end", .. visits.Select(StayRow)],
            Layout.Mstate => ["id,from,to,Tstart,Tstop,status", .. visits.SelectMany(MstateRows)],
            Layout.Wide => [WideHeader(), .. Subjects.Select(WideRow)],
            Layout.Milestones => ["id,a,b,c,d,end", .. Subjects.Select(MilestoneRow)],
            Layout.Counts => ["state,entry,steps,next,count", .. visits.Select(CountRow)],
            Layout.Columns => ["time," + string.Join(',', Subjects.Select(subject => subject.Key)), .. RowsByTime()],
            _ => throw new ArgumentOutOfRangeException(nameof(layout)),
        };

    private static IEnumerable<string> EventRows(Visit visit)
    {
        yield return $"{visit.Id},{visit.Start},{visit.State}";
        if (visit.Next is null)
        {
            yield return $"{visit.Id},{visit.End},{visit.State}";
        }
    }

    /// <summary>The state at each step of a stay. A censored stay is also seen at its end.</summary>
    private static IEnumerable<string> StepsOf(Visit visit) =>
        Enumerable.Repeat(visit.State, visit.Next is null ? visit.Length + 1 : visit.Length);

    private static IEnumerable<string> SequenceRows(Visit visit) => StepsOf(visit).Select(state => $"{visit.Id},{state}");

    private static string TransitionRow(Visit visit) => $"{visit.Id},{visit.State},{visit.Next ?? "cens"},{visit.End}";

    private static string StayRow(Visit visit) => $"{visit.Id},{visit.State},{visit.Start},{visit.End}";

    private static string CountRow(Visit visit) => $"{visit.State},0,{visit.Length},{visit.Next},1";

    private static IEnumerable<string> MstateRows(Visit visit)
    {
        foreach (string to in States.Where(state => state != visit.State))
        {
            int status = to == visit.Next ? 1 : 0;
            yield return $"{visit.Id},{visit.State},{to},{visit.Start},{visit.End},{status}";
        }
    }

    private static string WideHeader() => "id," + string.Join(',', Enumerable.Range(0, WideColumns).Select(step => $"t{step}"));

    private static string WideRow(IGrouping<string, Visit> subject) => $"{subject.Key},{string.Join(',', subject.SelectMany(StepsOf))}";

    private static string MilestoneRow(IGrouping<string, Visit> subject)
    {
        IEnumerable<int?> entries = States.Select(state => subject.FirstOrDefault(visit => visit.State == state)?.Start);
        return $"{subject.Key},{string.Join(',', entries)},{subject.Last().End}";
    }

    private IEnumerable<string> RowsByTime()
    {
        string[][] paths = [.. Subjects.Select(subject => subject.SelectMany(StepsOf).ToArray())];
        for (int time = 0; time < paths.Max(path => path.Length); time++)
        {
            yield return $"{time},{string.Join(',', paths.Select(path => path.ElementAtOrDefault(time)))}";
        }
    }

    private void AddHistory(string id, Random random, bool revisits, bool emptyEnds)
    {
        int stays = random.Next(1, 5);
        int state = revisits ? random.Next(States.Length) : 0;
        int time = 0;
        for (int stay = 1; stay <= stays; stay++)
        {
            bool isLast = stay == stays;
            int jump = revisits ? random.Next(1, States.Length) : 1;
            int next = (state + jump) % States.Length;
            int length = random.Next(isLast && emptyEnds ? 0 : 1, 7);
            visits.Add(new Visit(id, States[state], time, length, isLast ? null : States[next]));
            time += length;
            state = next;
        }
    }

    private sealed record Visit(string Id, string State, int Start, int Length, string Next)
    {
        public int End => Start + Length;
    }
}
