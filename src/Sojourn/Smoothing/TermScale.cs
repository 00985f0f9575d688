namespace Sojourn.Smoothing;

/// <summary>What a fit has learned of one term's prior: whether the term is used, its scale τ, and the weight of each contrast.</summary>
internal sealed class TermScale
{
    /// <summary>The degrees of freedom of heavy tails, as for the coefficients of a plain regression.</summary>
    private const double TailDegrees = 3;

    /// <summary>A learned scale starts at this multiple of its prior's, for an effect that is shrunk too far recovers slowly.</summary>
    private const double InitialFactor = 3;

    /// <summary>A log hazard ratio has no use for a larger scale. A contrast that the data push to infinity would give one.</summary>
    private const double MaxScale = 4;

    // A heavy-tailed contrast is normal with its precision multiplied by a weight, which has a gamma distribution.
    private readonly double[] weights;

    public TermScale(PenalisedTerm term)
    {
        Term = term;
        Scale = term.Prior.IsLearned ? InitialFactor * term.Prior.Scale : term.Prior.Scale;
        weights = new double[term.Contrasts.Length];
        Array.Fill(weights, 1);
    }

    public PenalisedTerm Term { get; }

    public bool IsUsed { get; set; } = true;

    /// <summary>τ.</summary>
    public double Scale { get; private set; }

    /// <summary>How many of its coefficients the data determine, from 0 where they say nothing.</summary>
    public double EffectiveCoefficients { get; private set; }

    /// <summary>The posterior standard deviation of log τ.</summary>
    public double LogScaleError => Term.Prior.IsLearned ? Math.Sqrt(0.5 / (EffectiveCoefficients + 1)) : 0;

    /// <summary>Gives the term another chance, after one with which it competed has gone.</summary>
    public void OfferAgain()
    {
        IsUsed = true;
        Scale = Math.Max(Scale, InitialFactor * Term.Prior.Scale);
    }

    public double PrecisionOf(int contrast) => weights[contrast] / (Scale * Scale);

    /// <summary>Minus the log prior density of some coefficients, up to a constant.</summary>
    public double Penalty(ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int contrast = 0; contrast < weights.Length; contrast++)
        {
            double value = Entry.Dot(Term.Contrasts[contrast], coefficients);
            sum += PrecisionOf(contrast) * value * value;
        }

        return sum / 2;
    }

    /// <summary>Adds the term's prior precision to the lower triangle of a matrix in which its first coefficient has this place.</summary>
    public void AddPrecision(double[][] lower, int place)
    {
        int shift = place - Term.First;
        for (int contrast = 0; contrast < weights.Length; contrast++)
        {
            foreach (Entry row in Term.Contrasts[contrast])
            {
                foreach (Entry column in Term.Contrasts[contrast])
                {
                    if (column.Column <= row.Column)
                    {
                        lower[row.Column + shift][column.Column + shift] += PrecisionOf(contrast) * row.Value * column.Value;
                    }
                }
            }
        }
    }

    /// <summary>Moves τ toward the mode of its posterior, by τ² ← (Σ contrasts² + τ₀²)/(effective coefficients + 1).</summary>
    /// <param name="means">The posterior mean of each contrast.</param>
    /// <param name="variances">Its posterior variance.</param>
    public void Update(double[] means, double[] variances)
    {
        double explainedByPrior = 0;
        double squares = 0;
        for (int contrast = 0; contrast < weights.Length; contrast++)
        {
            explainedByPrior += PrecisionOf(contrast) * variances[contrast];
            squares += weights[contrast] * means[contrast] * means[contrast];
        }

        EffectiveCoefficients = Math.Max(0, Term.Count - explainedByPrior);
        if (Term.Prior.HasHeavyTails)
        {
            for (int contrast = 0; contrast < weights.Length; contrast++)
            {
                double expectedSquare = (means[contrast] * means[contrast]) + variances[contrast];
                weights[contrast] = (TailDegrees + 1) / (TailDegrees + (expectedSquare / (Scale * Scale)));
            }
        }

        if (Term.Prior.IsLearned)
        {
            double prior = Term.Prior.Scale;
            Scale = Math.Min(MaxScale, Math.Sqrt((squares + (prior * prior)) / (EffectiveCoefficients + 1)));
        }
    }
}
