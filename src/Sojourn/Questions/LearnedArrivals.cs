using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>The posterior of the number of arrivals at each step, from when subjects began. See docs/methods.md, "Arrivals".</summary>
internal sealed class LearnedArrivals : ArrivalRates
{
    // The latest counts are used: enough for four years of days, and few enough to be fitted in a moment.
    private const int MaxPeriods = 1500;
    private const int MaxCells = 10_000;

    /// <summary>The walk follows only the latest periods closely, so only they tell the extra-Poisson variation from drift.</summary>
    private const int PeriodsForShape = 100;

    private const int MinCells = 5;
    private const int MaxNewtonSteps = 60;

    /// <summary>However far the horizon, drift changes the log rate by no more than this.</summary>
    private const double MaxDrift = 3;

    /// <summary>Keeps a count within the range of an integer.</summary>
    private const double MaxPerStep = 1e9;

    private readonly ArrivalDesign design;
    private readonly double offset;
    private readonly GaussianPosterior posterior;
    private readonly Triangle covarianceFactor;
    private readonly TermScale drift;
    private readonly double[] shapeProbabilities;
    private readonly int cellOfTimeZero;
    private readonly int cellsUnseen;
    private readonly ConcurrentDictionary<int, Entry[]> futureRows = [];

    /// <param name="data">The histories, which were observed up to their latest time.</param>
    /// <param name="arrivals">The raw time at which each subject began, and its weight.</param>
    /// <param name="timeZero">The raw time from which the census looks.</param>
    /// <param name="cancellation">Stops the work.</param>
    public LearnedArrivals(Histories data, (double Time, double Weight)[] arrivals, double timeZero, CancellationToken cancellation)
    {
        RequireEnough(arrivals.Length > 0);
        var dates = DateGrid.For(data.Grid, Array.ConvertAll(arrivals, arrival => arrival.Time));

        // The first cell may hold all who were there when the data begin, and a cell counts only if all of it was observed.
        int last = dates.IsOnGrid
            ? dates.CellOf(data.Latest)
            : dates.CellOf(data.Latest + (data.Grid.Slack * data.Grid.StepInRawTime())) - 1;
        int window = (int)Math.Min(MaxCells, MaxPeriods * ArrivalDesign.CellsPerPeriodOf(data.Grid));
        int first = Math.Max(dates.CellOf(arrivals.Min(arrival => arrival.Time)) + 1, last - window + 1);
        RequireEnough(last - first + 1 >= MinCells);
        double[] counts = CountByCell(arrivals, dates, first, last);
        RequireEnough(counts.Sum() > 0);

        offset = Math.Log(counts.Average());
        cellOfTimeZero = dates.LastCellBy(timeZero);
        cellsUnseen = Math.Max(0, cellOfTimeZero - last);
        design = new ArrivalDesign(dates, last, counts.Length, data.Options.Holidays);
        Entry[][] rows = [.. Enumerable.Range(first, counts.Length).Select(design.RowOf)];
        var likelihood = new ArrivalLikelihood(counts, rows, offset, design.Terms.ColumnCount);
        int cellsForShape = (int)(PeriodsForShape * design.CellsPerPeriod);
        PenalisedFit fit = Fit(likelihood, cellsForShape, cancellation);
        posterior = fit.Posterior();
        covarianceFactor = posterior.CovarianceFactor();
        drift = fit.ScaleOf(design.Drift);
        shapeProbabilities = likelihood.ShapeProbabilities(cellsForShape);

        // A week holds every day and every hour once.
        IEnumerable<int> nextWeek = Enumerable.Range(1, (int)Math.Min(MaxCells, 7 * design.CellsPerPeriod));
        Typical = nextWeek.Average(time => Math.Exp(offset + Entry.Dot(RowAt(time), posterior.Mean)));
        string[] cycles =
        [
            .. design.Calendar.Where(cycle => cycle.Term is not null && fit.ScaleOf(cycle.Term).IsUsed).Select(cycle => cycle.Name),
        ];
        string rate = $"{Words.Rounded(Typical / data.Grid.Step.Value)} per {data.Grid.Noun ?? "unit of time"}";
        Note = new Note(
            NoteCode.ArrivalsLearned,
            $"Learned arrivals from {Words.Count(Math.Round(counts.Sum()), "subject")}. They now come at about {rate}, "
                + $"and vary with {string.Join(", ", [.. cycles, "drift"])} and chance. No trend is carried on."
        );
    }

    public override double Typical { get; }

    /// <summary>What was learned.</summary>
    public Note Note { get; }

    public override void Draw(ulong key, int state, Span<double> byTime)
    {
        var random = new SeededRandom(key);
        double[] normals = Array.ConvertAll(posterior.Columns, _ => Normal.Sample(random, 0, 1));
        double[] coefficients = [.. posterior.Mean];
        foreach ((int place, int column) in posterior.Columns.Index())
        {
            coefficients[column] += Dense.Dot(covarianceFactor.Rows[place], normals);
        }

        double shape = ArrivalLikelihood.Shapes[Weights.Pick(shapeProbabilities, random)];
        double driftPerCell = drift.Scale * Math.Exp(Normal.Sample(random, 0, drift.LogScaleError)) / Math.Sqrt(design.CellsPerPeriod);
        double walk = Normal.Sample(random, 0, driftPerCell * Math.Sqrt(cellsUnseen));
        for (int time = 1; time < byTime.Length; time++)
        {
            walk = Math.Clamp(walk + Normal.Sample(random, 0, driftPerCell), -MaxDrift, MaxDrift);
            double mean = Math.Exp(offset + Entry.Dot(RowAt(time), coefficients) + walk);
            byTime[time] = Math.Min(MaxPerStep, mean * Gamma.Sample(random, shape, shape));
        }
    }

    private static void RequireEnough(bool isEnough)
    {
        if (!isEnough)
        {
            throw new SojournException(
                ErrorCode.TooLittleData,
                $"Learning arrivals needs subjects that begin at different times on one clock, over more than {MinCells} steps. "
                    + $"Give their rate instead, with {Option.Arrivals:STATE=RATE}."
            );
        }
    }

    private static double[] CountByCell((double Time, double Weight)[] arrivals, DateGrid dates, int first, int last)
    {
        double[] counts = new double[last - first + 1];
        foreach ((double time, double weight) in arrivals)
        {
            int cell = dates.CellOf(time);
            if (cell >= first && cell <= last)
            {
                counts[cell - first] += weight;
            }
        }

        return counts;
    }

    /// <summary>Newton's steps alternate with the likeliest shape.</summary>
    private PenalisedFit Fit(ArrivalLikelihood likelihood, int cellsForShape, CancellationToken cancellation)
    {
        var fit = new PenalisedFit(design.Terms, likelihood);
        for (int step = 0; step < MaxNewtonSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool hasSettled = fit.Step();
            double shape = ArrivalLikelihood.Shapes[likelihood.ShapeProbabilities(cellsForShape).Index().MaxBy(each => each.Item).Index];
            if (shape != likelihood.Shape)
            {
                likelihood.Shape = shape;
                fit.ForgetInformation();
            }
            else if (hasSettled)
            {
                break;
            }
        }

        return fit;
    }

    private Entry[] RowAt(int time) => futureRows.GetOrAdd(cellOfTimeZero + time, design.RowOf);
}
