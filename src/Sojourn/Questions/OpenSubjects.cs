using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>The subjects of a model's data that are not in an absorbing state, all at one time 0.</summary>
internal sealed class OpenSubjects
{
    /// <summary>Beyond this many covariate profiles, a total treats subjects with nearly the same hazards as alike.</summary>
    private const int MaxClusters = 256;

    private readonly Model model;
    private readonly Dictionary<object, object?> cache = [];

    public OpenSubjects(Model model, Moment? asOf, List<Note> notes)
    {
        this.model = model;
        Histories data = model.Data
            ?? throw new SojournException(
                ErrorCode.NoSubjects,
                $"This needs subjects, and a prior or a known process has none. Give data or a fitted model."
            );

        double? timeZero = TimeZero(data, asOf);
        var members = new List<OpenSubject>();
        foreach (Subject subject in data.Subjects)
        {
            Position[] positions = model.PositionsOf(subject);
            if (Array.Exists(positions, position => !model.Kernel[position.State].IsAbsorbing))
            {
                int delay = timeZero is double time ? StepsUnseen(subject, time, data.Grid) : 0;
                members.Add(new OpenSubject(subject, Array.ConvertAll(positions, position => position with { Delay = delay })));
            }
        }

        Members = [.. members];
        (int, double)[] profiles = Array.ConvertAll(Members, member => (member.Subject.Profile, member.Subject.Weight));
        Origins = Array.ConvertAll(model.Cluster(profiles, MaxClusters), OriginOf);
        notes.AddRange(Describe(timeZero));
    }

    public OpenSubject[] Members { get; }

    /// <summary>Like subjects together, with each position weighted by their number.</summary>
    public Origin[] Origins { get; }

    /// <summary>The likeliest position of each member that has exactly this kernel.</summary>
    public IEnumerable<Position> PositionsWith(StateHazards[] kernel)
    {
        ILookup<StateHazards[], Position> byKernel = Cached(
            nameof(PositionsWith),
            () => Members.ToLookup(member => model.KernelOf(member.Subject.Profile), member => member.Positions[0])
        );
        return byKernel[kernel];
    }

    /// <summary>Works something out once for all the members.</summary>
    public T Cached<T>(object key, Func<T> compute)
    {
        lock (cache)
        {
            if (!cache.TryGetValue(key, out object? value))
            {
                value = compute();
                cache[key] = value;
            }

            return (T)value!;
        }
    }

    /// <summary>The raw time that all subjects share as time 0, or null where each keeps its own clock.</summary>
    private static double? TimeZero(Histories data, Moment? asOf)
    {
        if (asOf is Moment given)
        {
            return data.Grid.ToRaw(given, Option.AsOf);
        }

        return data.Grid.IsDated ? data.Latest : null;
    }

    private static int StepsUnseen(Subject subject, double timeZero, TimeGrid grid)
    {
        double steps = TimeGrid.RoundHalfUp(grid.Between(subject.Seen, timeZero));
        if (steps is >= 0 and <= Limits.MaxHorizonSteps)
        {
            return (int)steps;
        }

        bool hasId = !string.IsNullOrEmpty(subject.Id);
        string who = hasId ? Words.Quote(subject.Id!) : "a subject";
        Message problem = $"{grid.At(timeZero)} is {Words.Count(steps, "step")} after the last row of {who}. Is {Option.AsOf} mistyped?";
        if (steps < 0)
        {
            problem =
                $"{Option.AsOf} {grid.At(timeZero)} is before the last row of {who}, at {grid.At(subject.Seen)}. "
                + $"To look from an earlier time, use {Option.Until}.";
        }

        throw new SojournException(ErrorCode.InvalidOption, problem) { Place = hasId ? InputPlace.OfSubject(subject.Id!) : null };
    }

    private Origin OriginOf(ProfileCluster cluster)
    {
        IEnumerable<OpenSubject> members = cluster.Members.Select(i => Members[i]);
        IEnumerable<Position> weighted = members.SelectMany(member =>
            member.Positions.Select(position => position with { Weight = position.Weight * member.Subject.Weight })
        );
        Origin origin = Origin.Merging(cluster.Kernel, weighted);
        if (model.Traits.StaysAreObserved)
        {
            return origin;
        }

        // A simulation must put each subject in just one of its possible positions.
        return origin with { PositionsBySubject = [.. members.Select(member => member.Positions)] };
    }

    private IEnumerable<Note> Describe(double? timeZero)
    {
        int absorbed = model.Subjects.Length - Members.Length;
        string leftOut = absorbed > 0 ? $", leaving out {Words.Rounded(absorbed)} already in an absorbing state" : "";
        Message clock = timeZero is double time
            ? Message.Plain($"Time 0 is {model.Grid.At(time)}.")
            : $"Each keeps its own clock: time 0 is its last row. {Option.AsOf} sets one time for all.";
        yield return new Note(NoteCode.Start, $"{Words.Count(Members.Length, "open subject")}{leftOut}. {clock}");

        int carried = Members.Count(member => member.Positions[0].Delay > 0);
        if (carried > 0)
        {
            yield return new Note(
                NoteCode.CarriedForward,
                $"Carried {Words.Count(carried, "subject")} last seen before then forward to it by the model. "
                    + $"If nothing changed in that time, say so with {Option.Until}.",
                isWarning: 2 * carried > Members.Length
            );
        }
    }
}

/// <summary>A subject, and where it may stand: one position, or several with their probabilities.</summary>
internal readonly record struct OpenSubject(Subject Subject, Position[] Positions);
