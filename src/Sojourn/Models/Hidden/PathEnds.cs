using Sojourn.Data;
using Sojourn.Ingestion;

namespace Sojourn.Models.Hidden;

/// <summary>Counts how the sampled paths began, and where each subject's path ended, which is where its forecast starts.</summary>
internal sealed class PathEnds(Timeline data)
{
    private readonly Dictionary<StayKey, int> firstStays = [];

    /// <summary>By subject.</summary>
    private readonly Dictionary<Position, int>[] lastPositions =
    [
        .. Enumerable.Range(0, data.Subjects).Select(_ => new Dictionary<Position, int>()),
    ];

    private int samples;

    /// <summary>Counts one sample, which has a path for each subject.</summary>
    public void Add(List<Segment>[] paths, int[] labels)
    {
        samples++;
        for (int subject = 0; subject < paths.Length; subject++)
        {
            Segment first = paths[subject][0];
            var beginning = new StayKey(labels[first.State], 0, first.UnknownStart ? StayKey.None : 0, StayKey.None);
            firstStays[beginning] = firstStays.GetValueOrDefault(beginning) + 1;

            Segment last = paths[subject][^1];
            var position = new Position(labels[last.State], last.Steps - 1, last.UnknownStart);
            lastPositions[subject][position] = lastPositions[subject].GetValueOrDefault(position) + 1;
        }
    }

    /// <summary>The posterior mean number of subjects that began in each way.</summary>
    public Tally[] FirstStays() => Tally.Sum(firstStays.Select(count => new Tally(count.Key, (double)count.Value / samples)));

    /// <summary>Each subject at its last row: at its likeliest position, and with the probability of every other.</summary>
    public Subject[] Subjects() => [.. Enumerable.Range(0, data.Subjects).Select(SubjectOf)];

    private Subject SubjectOf(int subject) => NewSeries.SubjectAt(data.Series.Tracks[subject], PositionsOf(subject), data.Grid);

    /// <summary>The likeliest state comes first, at its likeliest age. All ties are broken, for threads count in any order.</summary>
    private Position[] PositionsOf(int subject)
    {
        Dictionary<Position, int> counts = lastPositions[subject];
        var countsByState = new Dictionary<int, int>();
        foreach ((Position position, int count) in counts)
        {
            countsByState[position.State] = countsByState.GetValueOrDefault(position.State) + count;
        }

        IEnumerable<Position> sorted = counts
            .Keys.OrderByDescending(position => countsByState[position.State])
            .ThenBy(position => position.State)
            .ThenByDescending(position => counts[position])
            .ThenBy(position => position.Age)
            .ThenBy(position => position.UnknownStart);
        return [.. sorted.Select(position => position with { Weight = (double)counts[position] / samples })];
    }
}
