using Sojourn.Diagnostics;
using Sojourn.Estimation;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>The number or the amount in each state at each time, or in some states together, with a predictive interval.</summary>
internal sealed class CensusQuestion
{
    /// <summary>The state of the rows that add several up.</summary>
    public const string TotalName = "total";

    /// <summary>A quantile that should be a whole number may miss it by rounding.</summary>
    private const double Rounding = 1e-9;

    // Following one subject under one draw takes about a tenth of a microsecond. Unless the draws are set, a census takes fewer where
    // the usual number would follow more subjects in all than the first figure. It refuses work beyond the second.
    private const double UsualSubjectDraws = 5e7;
    private const double MaxSubjectDraws = 1e11;

    /// <summary>Five of so many draws lie beyond the 99th percentile.</summary>
    private const int MinDraws = 512;

    private readonly CensusOptions census;
    private readonly CensusOrigins counted;
    private readonly Query query;

    private CensusQuestion(Model model, CensusOptions census, DrawOptions? options, CancellationToken cancellation)
    {
        this.census = census;
        counted = new CensusOrigins(model, census, cancellation);
        query = new Query(model, options, counted.Find, cancellation);
    }

    private Model Model => query.Model;

    public static Answer<CensusRow> Answer(Model model, CensusOptions census, DrawOptions? options, CancellationToken cancellation)
    {
        RequireValid(census);
        var question = new CensusQuestion(model, census, options, cancellation);
        return question.query.Origins.Length == 0 ? question.OfNobody() : question.Tabulate();
    }

    private static void RequireValid(CensusOptions census)
    {
        if (census is { Above: not null, AboveShare: not null })
        {
            throw new SojournException(ErrorCode.ConflictingOptions, $"{Option.Above} is either a figure or a share. Give one.");
        }

        bool[] kindsOfArrivals = [census.Arrivals is { Count: > 0 }, census.ArrivalSchedule.Count > 0, census.LearnArrivals];
        if (kindsOfArrivals.Count(isGiven => isGiven) > 1)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"{Option.Arrivals} are constant, scheduled or learned. Give one kind."
            );
        }

        if ((census.Above ?? census.AboveShare) is double limit && !double.IsFinite(limit))
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{Option.Above} takes a finite number, not {Words.Number(limit)}.");
        }
    }

    private Answer<CensusRow> Tabulate()
    {
        bool isSummed = census.Sum.Count > 0;
        int[][] sets = isSummed ? [query.States(census.Sum, Option.Sum)] : [.. Model.States.Select((_, state) => new[] { state })];
        IReadOnlyList<string> names = isSummed ? [TotalName] : Model.States;
        CensusPlan plan = counted.Plan(query.Horizon(census.Horizon));
        Estimate[] figures = Simulate(sets, plan, Limit());

        TimeGrid grid = Model.Grid;
        bool isWhole = !census.HasAmounts;
        return new Answer<CensusRow>(
            figures.Length,
            row => figures[(row % sets.Length * plan.Times) + (row / sets.Length)],
            ToRow,
            query.Notes
        );

        CensusRow ToRow(int row, Estimate figure)
        {
            // Adding zero turns −0 into 0.
            double lower = isWhole ? Math.Floor(figure.Lower + Rounding) : figure.Lower;
            double upper = isWhole ? Math.Ceiling(figure.Upper - Rounding) + 0.0 : figure.Upper;
            return new CensusRow(grid.Time(row / sets.Length), names[row % sets.Length], figure.Mean, lower, upper)
            {
                ProbabilityAbove = figure.Share,
            };
        }
    }

    private double? Limit()
    {
        if (census.AboveShare is not double share)
        {
            return census.Above;
        }

        // 29% of 100 must be 29, and not the number just below it.
        double limit = share * counted.OpenTotal;
        limit = Math.Abs(limit - Math.Round(limit)) < Rounding * Math.Abs(limit) ? Math.Round(limit) : limit;
        string whole = Words.Rounded(counted.OpenTotal);
        query.Notes.Add(new Note(NoteCode.Meaning, $"{Option.Above} is {Words.Rounded(limit)}, of the {whole} open at time 0."));
        return limit;
    }

    private Estimate[] Simulate(int[][] sets, CensusPlan plan, double? limit)
    {
        if (IsLargeBook(plan) && LargeBook.TryEstimate(query, sets, plan, limit) is Estimate[] approximate)
        {
            return approximate;
        }

        var simulation = new SimulatedCensus(query.Origins, sets, plan, limit) { FollowsIndividuals = counted.FollowsIndividuals };
        Estimate[] figures = simulation.Estimate(AffordableOptions(plan), query.Cancellation);
        if (!Model.Traits.IsStationary || !counted.CanBeSolved)
        {
            return figures;
        }

        // The simulation gives the interval, but the solver gives the mean with far less noise.
        Estimate[] means = plan.CountsEntries
            ? query.Estimate(new ExpectedEntries(query.Origins, sets, plan.Horizon))
            : new Occupancy(query.Origins, sets, plan.Horizon).Estimate(query);
        return [.. figures.Zip(means, (figure, mean) => figure with { Mean = mean.Mean })];
    }

    /// <summary>Whether following each subject would cost so much that an approximation is tried, and the subjects allow one.</summary>
    private bool IsLargeBook(CensusPlan plan) =>
        query.Options.LeavesDrawsOpen
        && Model.Traits is { IsStationary: true, StaysAreObserved: true }
        && counted is { CanBeSolved: true, HasArrivals: false }
        && query.Origins.Sum(origin => SubjectsFollowed(origin, plan)) >= LargeBook.MinSubjects;

    private DrawOptions AffordableOptions(CensusPlan plan)
    {
        DrawOptions options = query.Options;
        double subjects = query.Origins.Sum(origin => SubjectsFollowed(origin, plan));
        if (options.LeavesDrawsOpen && subjects * options.Draws > UsualSubjectDraws)
        {
            options = options with { Draws = Math.Max(MinDraws, (int)(UsualSubjectDraws / subjects)) };
            query.Notes.Add(
                new Note(NoteCode.FewerDraws, $"Took {Words.Count(options.Draws, "draw")}, as each is costly. {Option.Draws} sets more.")
            );
        }

        if (subjects * options.Draws > MaxSubjectDraws)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"Following {Words.Count(Math.Round(subjects), "subject")} one by one would take hours. {DrawEngine.SmallerWork}"
            );
        }

        return options;
    }

    /// <summary>The subjects of an origin that a draw follows on their own.</summary>
    private double SubjectsFollowed(Origin origin, CensusPlan plan)
    {
        double weight = origin.Positions.Where(position => position.EveryStep).Sum(position => position.Weight);
        double arrivals = weight * (plan.Rates?.Typical ?? 1) * plan.Horizon;
        if (!Model.Traits.IsStationary)
        {
            return plan.AmountsOfArrivals is null ? 1 : 1 + arrivals;
        }

        return counted.FollowsIndividuals ? arrivals + (origin.Counted?.Sum(subject => subject.Copies) ?? 0) : 0;
    }

    /// <summary>One group may well have nobody left, but a whole model with nobody is a mistake.</summary>
    private Answer<CensusRow> OfNobody()
    {
        if (!Model.IsView)
        {
            throw new SojournException(
                ErrorCode.NoSubjects,
                $"No subject is still open, so there is nobody to count. {Option.Arrivals:STATE=RATE} adds new ones."
            );
        }

        return new AnswerBuilder<CensusRow>().Build(query.Notes);
    }
}
