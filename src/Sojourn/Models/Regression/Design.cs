using System.Globalization;
using Sojourn.Data;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Regression;

/// <summary>A subject as a regression sees it: the number of its group, and its covariates as centred, scaled terms.</summary>
internal sealed record Profile(int Group, double[] Terms)
{
    /// <summary>In place of a group: the law that all groups share, or a new group drawn around it.</summary>
    public const int Shared = -1,
        Unseen = -2;
}

/// <summary>One column of the design: a numeric covariate, or one level of a categorical one.</summary>
internal sealed record Term(string Name, int Covariate, string? Level, double Centre, double Scale, double Least, double Most);

/// <summary>Turns the text of groups and covariates into profiles.</summary>
internal sealed class Design
{
    private const int MaxLevels = 50,
        MaxTerms = 100,
        MaxGroups = 20_000;

    private readonly Profiles source;
    private readonly string[]?[] levels;
    private readonly Dictionary<string, int> groupNumbers;
    private readonly List<Term> terms = [];

    /// <param name="source">The profiles as text.</param>
    /// <param name="weights">How many stays each has in states that can be left.</param>
    public Design(Profiles source, double[] weights)
    {
        this.source = source;
        string[][] values = Array.ConvertAll(source.Texts, text => text.Split(Profiles.Separator));
        Groups = source.By is null ? [] : NameOrder.Sort(values.Select(own => own[0]).Distinct());
        groupNumbers = Groups.Index().ToDictionary(group => group.Item, group => group.Index);
        levels = new string[source.Covariates.Length][];
        double[][] numbers = [.. source.Covariates.Select((_, covariate) => Array.ConvertAll(values, own => NumberOf(own[covariate + 1])))];
        for (int covariate = 0; covariate < levels.Length; covariate++)
        {
            AddTerms(covariate, Array.ConvertAll(values, own => own[covariate + 1]), numbers[covariate], weights);
        }

        if (terms.Count > MaxTerms || Groups.Length > MaxGroups)
        {
            throw new SojournException(
                terms.Count > MaxTerms
                    ? $"The covariates make {terms.Count} terms, and the limit is {MaxTerms}. Use fewer, or merge levels."
                    : $"There are {Words.Count(Groups.Length, "group")}, and the limit is {Words.Rounded(MaxGroups)}. Is --by the right column?"
            );
        }

        Of = new Profile[values.Length];
        for (int profile = 0; profile < values.Length; profile++)
        {
            double[] own = new double[terms.Count];
            for (int term = 0; term < own.Length; term++)
            {
                own[term] = Encode(terms[term], values[profile][terms[term].Covariate + 1], numbers[terms[term].Covariate][profile]);
            }

            Of[profile] = new Profile(source.By is null ? Profile.Shared : groupNumbers[values[profile][0]], own);
        }

        WarnOfCollinearity(weights);
    }

    public string? By => source.By;

    public string[] Groups { get; }

    public IReadOnlyList<Term> Terms => terms;

    /// <summary>Each profile of the data.</summary>
    public Profile[] Of { get; }

    public List<Note> Notes { get; } = [];

    /// <summary>The given values as a group and as terms; NaN marks a term that is not given.</summary>
    public (int? Group, double[] Terms) Encode(IEnumerable<KeyValuePair<string, string>> given, List<Note> notes)
    {
        (int? group, double[] encoded) = (null, [.. terms.Select(_ => double.NaN)]);
        string[] columns = [.. source.Covariates.Append(source.By).OfType<string>()];
        foreach ((string name, string value) in given)
        {
            int column = Array.FindIndex(columns, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (column == source.Covariates.Length)
            {
                group =
                    Array.FindIndex(Groups, known => known == value) is >= 0 and int exact ? exact
                    : Array.FindIndex(Groups, Alike(value)) is >= 0 and int near ? near
                    : Profile.Unseen;
                notes.AddRange(
                    group >= 0
                        ? []
                        :
                        [
                            new Note(
                                $"No group {Words.Quote(value)} was seen, so it gets the law that the groups share, with wider bands.{Words.Suggest(value, Groups)}",
                                IsWarning: true
                            ),
                        ]
                );
                continue;
            }

            string level =
                column < 0
                    ? throw new SojournException(
                        $"--given: {Words.Quote(name)} is not in the model.{Words.Suggest(name, columns)} It has {Words.List(columns)}."
                    )
                : levels[column] is not string[] known
                    ? (
                        double.IsNaN(NumberOf(value))
                            ? throw new SojournException($"--given: {name} takes a number, not {Words.Quote(value)}.")
                            : value
                    )
                : Array.Find(known, Alike(value))
                    ?? throw new SojournException(
                        $"--given: no stay had {name} {Words.Quote(value)}, so its effect is unknown.{Words.Suggest(value, known)} The levels are {Words.List(known)}."
                    );
            foreach ((int index, Term term) in terms.Index().Where(term => term.Item.Covariate == column))
            {
                encoded[index] = Encode(term, level, NumberOf(level));
                if (term.Level is null && (NumberOf(level) < term.Least || NumberOf(level) > term.Most))
                {
                    notes.Add(
                        new Note(
                            $"{name} {value} lies outside the data, which run from {Words.Rounded(term.Least)} to {Words.Rounded(term.Most)}. The answer assumes that its effect goes on in the same way.",
                            IsWarning: true
                        )
                    );
                }
            }
        }

        return (group, encoded);
    }

    private static Predicate<string> Alike(string value) => other => other.Equals(value.Trim(), StringComparison.OrdinalIgnoreCase);

    private static double NumberOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) < 1e100
            ? value
            : double.NaN;

    /// <summary>A missing value counts as the average one.</summary>
    private static double Encode(Term term, string text, double number) =>
        text.Length == 0
            ? 0
            : Math.Clamp(
                (
                    (
                        term.Level is null ? number
                        : term.Level.Equals(text, StringComparison.OrdinalIgnoreCase) ? 1
                        : 0
                    ) - term.Centre
                ) / term.Scale,
                -1e3,
                1e3
            );

    private void AddTerms(int covariate, string[] texts, double[] numbers, double[] weights)
    {
        string name = source.Covariates[covariate];
        int[] known = [.. Enumerable.Range(0, texts.Length).Where(i => texts[i].Length > 0)],
            used = Array.FindAll(known, i => weights[i] > 0);
        int[] words = Array.FindAll(known, i => double.IsNaN(numbers[i]));
        double total = used.Sum(i => weights[i]),
            all = weights.Sum();
        if (all - total > 1e-9 * all)
        {
            Notes.Add(
                new Note(
                    $"{Words.Quote(name)} is missing for {Words.Count(Math.Round(all - total, 2), "stay")}. They are taken to have its average value, which weakens its effect.",
                    IsWarning: true
                )
            );
        }

        int before = terms.Count;
        if (words.Length == 0 && !source.Categorical.Contains(name))
        {
            double mean = used.Sum(i => weights[i] * numbers[i]) / total,
                spread = Math.Sqrt(used.Sum(i => weights[i] * Math.Pow(numbers[i] - mean, 2)) / total);
            terms.AddRange(
                spread > 1e-12 * Math.Abs(mean)
                    ? [new Term(name, covariate, null, mean, spread, used.Min(i => numbers[i]), used.Max(i => numbers[i]))]
                    : []
            );
            Notes.AddRange(
                used.Any(i => Math.Abs(numbers[i] - mean) > 10 * spread + (1e-9 * Math.Abs(mean)))
                    ?
                    [
                        new Note(
                            $"{Words.Quote(name)} has a value more than ten standard deviations from its mean, which may decide its effect alone. Is it mistyped, or a code for missing (--missing)?",
                            IsWarning: true
                        ),
                    ]
                    : []
            );
        }
        else
        {
            string[] own = levels[covariate] = [
                .. NameOrder.Sort(used.Select(i => texts[i]).Distinct()).Distinct(StringComparer.OrdinalIgnoreCase),
            ];
            bool mostlyNumbers =
                !source.Categorical.Contains(name) && own.Count(level => !double.IsNaN(NumberOf(level))) > Math.Max(5, own.Length / 2);
            if (mostlyNumbers || own.Length > MaxLevels)
            {
                throw new SojournException(
                    mostlyNumbers
                        ? $"The covariate {Words.Quote(name)} holds numbers, but also {Words.Quote(texts[words[0]])}. Mend it, or list it in --missing."
                        : $"The covariate {Words.Quote(name)} has {own.Length} levels, and the limit is {MaxLevels}. For so many, use --by."
                );
            }

            // A level is scaled as an even split would be, so that a rare one gets no wider a prior.
            terms.AddRange(
                own.Skip(1)
                    .Select(level => new Term(
                        $"{name}={level}",
                        covariate,
                        level,
                        used.Sum(i => level.Equals(texts[i], StringComparison.OrdinalIgnoreCase) ? weights[i] : 0) / total,
                        0.5,
                        0,
                        1
                    ))
            );
        }

        Notes.AddRange(
            terms.Count > before
                ? []
                : [new Note($"{Words.Quote(name)} is the same for every stay, so it can have no effect and was left out.", IsWarning: true)]
        );
    }

    private void WarnOfCollinearity(double[] weights)
    {
        double[][] products = Cholesky.Zeros(terms.Count);
        for (int profile = 0; profile < Of.Length; profile++)
        {
            double[] x = Of[profile].Terms;
            for (int a = 0; a < x.Length; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    products[a][b] += weights[profile] * x[a] * x[b];
                }
            }
        }

        for (int term = 0; term < terms.Count; term++)
        {
            products[term][term] *= 0.999;
            if (Cholesky.TryFactor(products[..(term + 1)]) is null)
            {
                Notes.Add(
                    new Note(
                        $"{Words.Quote(terms[term].Name)} can be worked out from the covariates before it, so the data cannot tell their effects apart. Forecasts are sound; to read the effects, leave one out.",
                        IsWarning: true
                    )
                );
                return;
            }
        }
    }
}
