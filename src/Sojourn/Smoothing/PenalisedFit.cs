namespace Sojourn.Smoothing;

/// <summary>
/// Newton's method for the coefficients of penalised terms. Each step also learns the terms' scales from the quadratic that stands for
/// the likelihood, and drops the terms that have too little evidence. See docs/methods.md, "Context".
/// </summary>
internal sealed class PenalisedFit(TermList terms, ILogLikelihood likelihood)
{
    /// <summary>Far from the mode a hazard's quadratic is poor, so no coefficient moves further than this in one step.</summary>
    private const double MaxMove = 2.5;

    /// <summary>The information is taken again once a coefficient has moved this far, which changes it by a fifth at most.</summary>
    private const double MaxMoveForInformation = 0.2;

    /// <summary>The fit has settled when a step is shorter than the root of this, in posterior standard deviations.</summary>
    private const double SettledDistance = 0.1;

    private const int ScaleUpdatesPerStep = 3;
    private const int MaxHalvings = 12;

    /// <summary>Terms are judged only from this step on, when their scales have had time to settle.</summary>
    private const int FirstStepThatDrops = 3;

    private double[] informationPoint = [];
    private double[][] information = [];
    private int steps;

    public TermScale[] Scales { get; } = [.. terms.Terms.Select(term => new TermScale(term))];

    public double[] Coefficients { get; private set; } = new double[terms.ColumnCount];

    public TermScale ScaleOf(PenalisedTerm term) => Array.Find(Scales, scale => ReferenceEquals(scale.Term, term))!;

    /// <summary>Says that the likelihood has changed so much that its information must be taken again.</summary>
    public void ForgetInformation() => informationPoint = [];

    /// <summary>Takes one step, and leaves the likelihood at the new coefficients.</summary>
    /// <returns>Whether the fit has settled.</returns>
    public bool Step()
    {
        double before = likelihood.MoveTo(Coefficients);
        Quadratic quadratic = Expand();
        var posterior = new GaussianPosterior(quadratic, Scales);
        bool isNearMode = LargestMove(Coefficients, posterior.Mean) < MaxMove;
        steps++;
        if (isNearMode)
        {
            posterior = LearnScales(quadratic, posterior);
        }

        bool isJudged = isNearMode && steps >= FirstStepThatDrops;
        while (isJudged && DropWeakestTerm(posterior))
        {
            posterior = new GaussianPosterior(quadratic, Scales);
        }

        bool hasDropped = Scales.Any(scale => !scale.IsUsed && scale.Term.Columns.Any(column => Coefficients[column] != 0));
        double distance = posterior.SquaredDistanceTo(Coefficients);
        MoveToward(posterior.Mean, hasDropped ? double.NegativeInfinity : before - Penalty(Coefficients));
        return isJudged && !hasDropped && distance < SettledDistance;
    }

    /// <summary>The Laplace approximation at the present coefficients.</summary>
    public GaussianPosterior Posterior()
    {
        likelihood.MoveTo(Coefficients);
        return new GaussianPosterior(Expand(), Scales);
    }

    private static double LargestMove(double[] from, double[] to) => from.Zip(to, (a, b) => Math.Abs(a - b)).Max();

    private static bool DropWeakestTerm(GaussianPosterior posterior)
    {
        // Two terms may each be needless only because of the other, so they go one at a time.
        TermScale? weakest = null;
        double worstShortfall = 0;
        foreach (TermScale scale in posterior.Used.Where(scale => scale.Term.Prior.MinEvidence is not null))
        {
            double shortfall = scale.Term.Prior.MinEvidence!.Value - posterior.LogEvidenceFor(scale);
            if (shortfall > worstShortfall)
            {
                weakest = scale;
                worstShortfall = shortfall;
            }
        }

        weakest?.IsUsed = false;
        return weakest is not null;
    }

    private Quadratic Expand()
    {
        if (informationPoint.Length == 0 || LargestMove(informationPoint, Coefficients) > MaxMoveForInformation)
        {
            information = likelihood.Information();
            informationPoint = Coefficients;
        }

        return new Quadratic(Coefficients, likelihood.Gradient(), information);
    }

    private GaussianPosterior LearnScales(Quadratic quadratic, GaussianPosterior posterior)
    {
        for (int update = 0; update < ScaleUpdatesPerStep; update++)
        {
            double[] earlier = posterior.Mean;
            posterior.UpdateScales();
            posterior = new GaussianPosterior(quadratic, Scales);
            if (posterior.SquaredDistanceTo(earlier) < SettledDistance / 2)
            {
                break;
            }
        }

        return posterior;
    }

    private double Penalty(double[] coefficients) => Scales.Where(scale => scale.IsUsed).Sum(scale => scale.Penalty(coefficients));

    /// <summary>Goes toward a target, less far each time, until the penalised log likelihood is no lower than the floor.</summary>
    private void MoveToward(double[] target, double floor)
    {
        // Capping each coefficient alone lets the rest reach their mode while a deadline's is on its way. It need not lead uphill,
        // though, so later attempts keep Newton's direction.
        double[] start = Coefficients;
        double[] trial = [.. start.Zip(target, (from, to) => to == 0 ? 0 : from + Math.Clamp(to - from, -MaxMove, MaxMove))];
        double share = Math.Min(0.5, MaxMove / LargestMove(start, target));
        for (int halving = 0; halving < MaxHalvings; halving++)
        {
            if (likelihood.MoveTo(trial) - Penalty(trial) >= floor)
            {
                Coefficients = trial;
                return;
            }

            trial = [.. start.Zip(target, (from, to) => from + (share * (to - from)))];
            share /= 2;
        }

        likelihood.MoveTo(start);
    }
}
