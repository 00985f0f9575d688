using Sojourn.Data;
using Sojourn.IO;
using Sojourn.Models.Panel;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Tests;

/// <summary>The filter and the smoother against a list of all 3⁹ paths behind four visits, under one sample of a fit.</summary>
public class VisitFilterTests
{
    private const int Steps = 9;

    private static readonly Visit[] Visits =
    [
        new("p", 0, "a", 1, "north"),
        new("p", 3, "b", 4, "north"),
        new("p", 5, "b", 2, "north"),
        new("p", 8, "a", 2, "north"),
        new("q", 0, "b", 0, "south"),
        new("q", 4, "c", 3, "south"),
        new("q", 8, "a", 1, "south"),
    ];

    public static TheoryData<string> Variants => ["plain", "exact", "misread", "clock", "unknown start"];

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_likelihood_is_the_sum_over_paths(string variant)
    {
        PanelModel model = Fit(variant);
        double[] point = model.Posterior.Samples[0];
        for (int number = 0; number < 2; number++)
        {
            double expected = AllPaths().Sum(path => ProbabilityOf(path, number, model, point));

            Lanes256 actual = new VisitFilter<Lanes256>(model.Terms).Run(SubjectsOf(model)[number], new(model.Terms, [point]));

            Assert.Equal(Math.Log(expected), actual.Lane(0), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_smoother_gives_each_step_its_share_of_the_paths(string variant)
    {
        PanelModel model = Fit(variant);
        double[] point = model.Posterior.Samples[0];
        (int[] Path, double Weight)[] paths = [.. AllPaths().Select(path => (path, ProbabilityOf(path, 0, model, point)))];
        var smoother = new VisitSmoother(model.Terms);
        List<PossibleStay> stays = [];

        smoother.Smooth(SubjectsOf(model)[0], new(model.Terms, [point]), stays.Add);

        for (int step = 0; step < Steps; step++)
        {
            double expected = paths.Where(path => path.Path[step] == 0).Sum(path => path.Weight) / paths.Sum(path => path.Weight);
            Assert.Equal(
                expected,
                stays.Where(stay => stay.State == 0 && stay.Start <= step && step < stay.End).Sum(stay => stay.Weight),
                1e-9
            );
        }

        Assert.Equal(paths.MaxBy(path => path.Weight).Path, smoother.LikeliestPath(SubjectsOf(model)[0], new(model.Terms, [point])));
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_draw_starts_from_the_positions_under_its_own_sample(string variant)
    {
        const int Sample = 11;
        PanelModel model = Fit(variant);
        (int[] Path, double Weight)[] paths =
        [
            .. AllPaths().Select(path => (path, ProbabilityOf(path, 0, model, model.Posterior.Samples[Sample]))),
        ];

        Position[] positions = model.StartOf(model.Cohort, model.Data.Subjects[0]);

        foreach (Position position in positions)
        {
            bool EndsThere(int[] path) => Enumerable.Reverse(path).TakeWhile(state => state == position.State).Count() == position.Age + 1;
            double expected = paths.Where(path => EndsThere(path.Path)).Sum(path => path.Weight) / paths.Sum(path => path.Weight);
            Assert.Equal(expected, position.Weight * position.FactorsBySample[Sample], 1e-5);
        }
    }

    /// <summary>Expected: central differences of the likelihood in every column, of which the gradient shifts only some.</summary>
    [Theory]
    [MemberData(nameof(Variants))]
    public void The_gradient_is_the_slope_of_the_likelihood(string variant)
    {
        const double Shift = 1e-4;
        PanelModel model = Fit(variant);
        double[] point = model.Posterior.Samples[0];
        var likelihood = new PanelLikelihood<Lanes128>(model.Terms, SubjectsOf(model), threads: 1, CancellationToken.None);
        double[] Shifted(int column, double by) => [.. point.Select((value, i) => i == column ? value + by : value)];

        likelihood.MoveTo(point);

        foreach ((int column, double slope) in likelihood.Gradient().Index())
        {
            double[] values = likelihood.ValuesAt([Shifted(column, Shift), Shifted(column, -Shift)]);
            Assert.Equal((values[0] - values[1]) / (2 * Shift), slope, 1e-3);
        }
    }

    private static PanelModel Fit(string variant)
    {
        var reading = new ReadOptions
        {
            Varying = ["x"],
            By = "site",
            Step = 1,
            FirstStayUnknown = variant == "unknown start",
        };
        var options = new HiddenOptions
        {
            Panel = true,
            Allow = [("a", "b"), ("b", "a"), ("b", "c"), ("c", "a"), ("a", "c")],
            Exact = variant == "exact" ? ["c"] : [],
            Emission = variant == "misread" ? Emission.Categorical : null,
            Context = variant == "clock" ? ContextTerms.Clock : null,
        };
        return (PanelModel)SemiMarkovModel.FitHidden(SeriesReader.FromRows(Visits, reading), options).Model;
    }

    private static PanelSubject[] SubjectsOf(PanelModel model) =>
        [.. Enumerable.Range(0, 2).Select(number => PanelSubject.Of(model.Decoding.Timeline, number, model.Terms))];

    private static IEnumerable<int[]> AllPaths() => ThreeHiddenStates.AllPaths(3, Steps);

    /// <summary>The probability of a path and of a subject's visits.</summary>
    private static double ProbabilityOf(int[] path, int subject, PanelModel model, double[] point)
    {
        Visit[] visits = Array.FindAll(Visits, visit => visit.Id == model.Data.Subjects[subject].Id);
        double probability = ProbabilityOfVisits(path, visits, model, point);
        int start = 0;
        for (int step = 1; step < Steps && probability > 0; step++)
        {
            int from = path[step - 1];
            Visit latest = visits.Last(visit => visit.Time < step);
            double[] Outcomes(int age) => OutcomesAt(from, age, step, latest, model, point);
            double[] outcomes =
                start == 0 && model.Terms.FirstStayUnknown ? AveragedOverAges(Outcomes, step, from) : Outcomes(step - start);
            bool isUnrecordedEntry = path[step] != from && model.Terms.IsExact[path[step]] && !visits.Any(visit => visit.Time == step);
            probability *= isUnrecordedEntry ? 0 : outcomes[path[step]];
            start = path[step] == from ? start : step;
        }

        return probability;
    }

    private static double ProbabilityOfVisits(int[] path, Visit[] visits, PanelModel model, double[] point)
    {
        if (!model.Terms.Scales.MayBeMisread)
        {
            return visits.All(visit => path[visit.Time] == visit.State[0] - 'a') ? 1 : 0;
        }

        var lanes = new PointLanes<Scalar>(model.Terms, [point]);
        return visits.Aggregate(lanes.FirstStates[path[0]].Value, (all, visit) =>
            all * lanes.Readings[path[visit.Time]][visit.State[0] - 'a'].Value
        );
    }

    /// <summary>The probability of each state at the next step.</summary>
    private static double[] OutcomesAt(int from, int age, int step, Visit latest, PanelModel model, double[] point)
    {
        PanelTerms terms = model.Terms;
        Entry[] profile = terms.ProfileRow(terms.Design.Encode($"{latest.Site}{Profiles.Separator}{latest.X}"));
        Entry[] row = [.. terms.AgeRow(age), .. profile, .. terms.ClockRow(terms.ClockRungOf(step))];
        double[] rates = new double[3];
        foreach ((int exit, int to) in terms.Exits[from].Index())
        {
            int transition = terms.FirstTransition[from] + exit;
            rates[to] = Math.Min(
                30,
                Math.Exp(terms.Scales.LogRates[transition] + Entry.Dot(row, model.Posterior.BlockOf(point, transition)))
            );
        }

        double total = rates.Sum();
        return [.. rates.Select((rate, to) => to == from ? Math.Exp(-total) : -double.ExpM1(-total) * rate / total)];
    }

    /// <summary>The outcomes of a stay that has reached at least some step, with each step weighted by the chance of reaching it.</summary>
    private static double[] AveragedOverAges(Func<int, double[]> outcomesAt, int leastStep, int from)
    {
        double[] sums = new double[3];
        double reaching = 1;
        for (int age = leastStep; age < Steps; age++)
        {
            // From the last step of the data on the hazards are level, so the rest is a geometric series.
            double[] outcomes = outcomesAt(age);
            double weight = age < Steps - 1 ? reaching : reaching / (1 - outcomes[from]);
            sums = [.. sums.Zip(outcomes, (sum, outcome) => sum + (weight * outcome))];
            reaching *= outcomes[from];
        }

        return Array.ConvertAll(sums, sum => sum / sums.Sum());
    }

    private sealed record Visit(string Id, int Time, string State, double X, string Site);
}
