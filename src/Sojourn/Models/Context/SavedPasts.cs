using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.Models.Context;

/// <summary>What a model file without stays keeps of each subject's, so that it can still be counted and stand for new subjects.</summary>
internal static class SavedPasts
{
    public static string Write(ContextFit fit, Cohort cohort, Subject subject)
    {
        (Position first, string firstProfile, Past present) = fit.PastOf(cohort, subject);
        IEnumerable<SubjectTotal> totals = fit.TotalsOf(cohort, subject).SelectMany(ofState => ofState);
        return List([
            ContextFile.Wholes([first.State, first.Age, first.UnknownStart ? 1 : 0, first.Past.Clock]),
            ContextFile.Wholes([present.Clock, present.PreviousState ?? StayKey.None, present.Transitions]),
            WriteProfile(firstProfile),
            WriteProfile(fit.LatestProfileOf(cohort, subject)),
            Table(totals.Select(total => new[] { total.Observed, total.Expected })),
        ]);
    }

    public static SavedSubject Read(JsonPlace place, ContextFit fit)
    {
        const int Max = ContextFile.MaxWhole;
        int lastState = fit.States.Length - 1;
        JsonPlace[] cells = place.Tuple(5);
        JsonPlace[] began = cells[0].Tuple(4);
        var first = new Position(began[0].Whole(0, lastState), began[1].Whole(0, Limits.MaxStaySteps), began[2].Whole(0, 1) == 1)
        {
            Past = new Past(began[3].Whole(0, Max), PreviousState: null, Transitions: 0),
        };

        JsonPlace[] now = cells[1].Tuple(3);
        int previous = now[1].Whole(StayKey.None, lastState);
        var present = new Past(now[0].Whole(0, Max), previous == StayKey.None ? null : previous, now[2].Whole(0, Max));
        var past = new SubjectPast(first, ReadProfile(cells[2], fit), present);
        return new SavedSubject(past, ReadProfile(cells[3], fit), ReadTotals(cells[4], fit));
    }

    private static string WriteProfile(string text) => List(text.Split(Profiles.Separator).Select(Of));

    private static string ReadProfile(JsonPlace row, ContextFit fit)
    {
        JsonPlace[] values = row.Tuple(1 + fit.Scales.Design.Covariates.Length);
        return string.Join(Profiles.Separator, values.Select(value => value.Text.Replace(Profiles.Separator, ' ')));
    }

    private static SubjectTotal[][] ReadTotals(JsonPlace list, ContextFit fit)
    {
        static SubjectTotal ReadTotal(JsonPlace row)
        {
            JsonPlace[] cells = row.Tuple(2);
            return new SubjectTotal(cells[0].Within(0, Limits.MaxWeight), cells[1].Within(0, double.MaxValue));
        }

        int[] counts = Array.ConvertAll(fit.States, state => state is { HasFrailty: true } ? state.Transitions.Length : 0);
        var totals = new Queue<SubjectTotal>(list.Tuple(counts.Sum()).Select(ReadTotal));
        return Array.ConvertAll(counts, count => Enumerable.Range(0, count).Select(_ => totals.Dequeue()).ToArray());
    }
}
