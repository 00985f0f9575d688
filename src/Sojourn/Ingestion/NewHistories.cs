using Sojourn.Data;
using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>Reads the rows of new subjects as a model's own were read, without adding them to its data.</summary>
/// <param name="fitted">The model's data, or null where it has none.</param>
/// <param name="known">What the model can answer for.</param>
internal sealed class NewHistories(Histories? fitted, IKnownNames known)
{
    /// <summary>How the model's rows were read. New subjects are still under way, so none is taken to have finished.</summary>
    public HistoryOptions Options { get; } = (fitted?.Options ?? new HistoryOptions()) with { Finish = null, HalfLife = null };

    /// <summary>The options for one reading of new rows.</summary>
    public T ForReading<T>(T options)
        where T : HistoryOptions => options with { KnownNames = known, KeepStays = true, Finish = null, HalfLife = null };

    /// <summary>Histories without subjects, which give new rows the model's step, states and columns.</summary>
    public Histories Blank() => Holding([], stays: []);

    /// <summary>
    /// The model's subjects that some new rows continue: those whose rows all follow what the model holds. Null if there are none.
    /// </summary>
    /// <param name="alone">The new rows, read on their own.</param>
    public Histories? ContinuedBy(Histories alone)
    {
        if (fitted is null)
        {
            return null;
        }

        var firstTimes = new Dictionary<string, double>();
        foreach (Subject subject in alone.Subjects)
        {
            ArraySegment<TimedStay> own = alone.StaysOf(subject);
            firstTimes[subject.Id!] = own.Count > 0 ? own[0].Start : subject.Start;
        }

        Subject[] continued = Array.FindAll(fitted.Subjects, subject => IsContinued(subject, firstTimes));
        if (continued.Length == 0)
        {
            return null;
        }

        int[] states = [.. fitted.States.Select(name => known.States.Index().First(state => state.Item == name).Index)];
        TimedStay Renumbered(TimedStay stay, int subject) => stay with { Subject = subject, Key = stay.Key.Renumber(states) };
        return Holding(
            Array.ConvertAll(continued, subject => subject.Renumber(states)),
            [.. continued.SelectMany((subject, index) => fitted.StaysOf(subject).Select(stay => Renumbered(stay, index)))]
        );
    }

    /// <summary>Rows without times of their own begin at 0, and so do not follow a history that also ends there.</summary>
    private static bool IsContinued(Subject held, Dictionary<string, double> firstTimes) =>
        held.Id is not null && firstTimes.TryGetValue(held.Id, out double first) && first >= held.Clock && first != 0;

    private Histories Holding(Subject[] subjects, TimedStay[] stays)
    {
        Profiles profiles = fitted?.Profiles ?? Profiles.None;
        if (subjects.Length == 0 && profiles.Any)
        {
            profiles = profiles with { Texts = [] };
        }

        // The latest time is then that of the new rows alone.
        double latest = double.NegativeInfinity;
        return new Histories(fitted?.Grid ?? TimeGrid.Unit, Options, [.. known.States], closed: [], subjects, firstStays: [], latest)
        {
            Profiles = profiles,
            TimedStays = stays,
            TrackedColumns = fitted?.TrackedColumns ?? [],
        };
    }
}
