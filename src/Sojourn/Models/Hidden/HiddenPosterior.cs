using Sojourn.Data;
using Sojourn.Distributions;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Hidden;

/// <summary>What a sampler learned, which is what a model file keeps.</summary>
/// <param name="Emission">How the states show; null for a user's own law once it has been saved.</param>
/// <param name="Parameters">The names of its parameters.</param>
/// <param name="Columns">The names of what was observed.</param>
/// <param name="Regimes">Whether the states never return. They then share one law of length, and the last stands for all later ones.</param>
/// <param name="MeanStay">The centre of the prior on each state's mean stay.</param>
/// <param name="Samples">The parts of the posterior, of equal weight.</param>
/// <param name="Convergence">How well the chains agreed.</param>
internal sealed record HiddenPosterior(
    Emission? Emission,
    IReadOnlyList<string> Parameters,
    IReadOnlyList<string> Columns,
    bool Regimes,
    double MeanStay,
    HiddenSample[] Samples,
    Convergence Convergence
)
{
    private const int SampleStream = -1 << 30;

    /// <summary>The paths, which are not saved.</summary>
    public Decoding? Decoding { get; init; }

    public bool IsPanel => Emission is VisitEmission;

    public static UrnPrior PriorOf(StateSpec spec, double meanStay) =>
        new(
            spec.Prior.Holding,
            spec.Prior.Precision,
            spec is { ExitModel: ExitModel.ByDuration, Exits.Length: > 0 } ? [.. spec.Masses.Select(mass => mass / spec.Masses.Sum())] : [1],
            meanStay
        );

    /// <summary>A handful of regimes cannot show the shape of their law, so it is held to a Weibull one.</summary>
    public static StateSpec RegimeSpec(StateSpec spec) => spec with { Prior = new StatePrior { Precision = Precision.Rigid } };

    /// <summary>The stays of all regimes as if they were of one.</summary>
    public static Tally[] Pooled(Tally[] stays, int state) =>
        Tally.Sum(
            stays.Select(stay => stay with { Key = stay.Key with { State = state, Next = stay.Key.IsCensored ? StayKey.None : state + 1 } })
        );

    public static Tally[] Average(IEnumerable<Tally[]> samples)
    {
        Tally[][] all = [.. samples];
        return [.. Tally.Sum(all.SelectMany(stays => stays)).Select(stay => stay with { Count = stay.Count / all.Length })];
    }

    /// <summary>The sample from which a draw comes, the same in every state.</summary>
    public static int Pick(DrawBatch batch, int lane, int samples) => (int)(batch.Key(lane, SampleStream) % (ulong)samples);

    public HiddenModel ToModel(Histories data, FitOptions options)
    {
        var structure = new ModelStructure(data, options);
        StateHazards[] kernel =
        [
            .. structure.Specs.Select(
                StateHazards (spec, state) =>
                    spec.Exits.Length == 0
                        ? KnownHazards.Absorbing
                        : new SampledHazards(
                            Regimes ? RegimeSpec(spec) : spec,
                            MeanStay,
                            [
                                .. Samples.Select(sample =>
                                    Regimes
                                        ? (sample.Thetas[0], Pooled(sample.Stays, state))
                                        : (sample.Thetas[state], Array.FindAll(sample.Stays, stay => stay.Key.State == state))
                                ),
                            ]
                        )
            ),
        ];
        return new HiddenModel(structure, kernel, this)
        {
            Data = data,
            Options = options,
            Notes = [.. NotesOn(structure)],
        };
    }

    /// <summary>The states that have begun in a sample: all of them, unless they are regimes.</summary>
    public int StatesIn(HiddenSample sample) => sample.Parameters.Length - (Regimes ? 1 : 0);

    /// <summary>The samples with the likeliest number of states. Only among them does "regime 2" mean one thing.</summary>
    public HiddenSample[] Likeliest() => [.. Samples.GroupBy(StatesIn).OrderBy(like => like.Key).MaxBy(like => like.Count())!];

    private IEnumerable<Note> NotesOn(ModelStructure structure)
    {
        if (Regimes)
        {
            IEnumerable<string> counts = Samples
                .CountBy(StatesIn)
                .OrderByDescending(count => count.Value)
                .ThenBy(count => count.Key)
                .Take(3)
                .Select(count => $"{count.Key} ({Words.Percent((double)count.Value / Samples.Length)})");
            bool full = structure.States.Count > RegimeChain.MaxRegimes;
            yield return new Note(
                $"The likeliest numbers of regimes so far are {string.Join(", ", counts)}. In forecasts, state {structure.States[^1]} stands for all later ones."
                    + (full ? $" The limit of {RegimeChain.MaxRegimes} was reached: if regimes return, use --hidden K." : ""),
                full
            );
        }
        else if (
            structure.States.Where((_, state) => structure.Specs[state] is { Exits.Length: 0, Prior.Absorbing: false }).ToArray() is
            { Length: > 0 } absorbing
        )
        {
            yield return new Note($"Took {Words.List(absorbing)} as absorbing: no move out was seen or allowed.");
        }

        yield return Convergence.Note;
    }
}
