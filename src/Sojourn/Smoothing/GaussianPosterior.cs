using Sojourn.Numerics;

namespace Sojourn.Smoothing;

/// <summary>The posterior of the used terms' coefficients, given their scales and a quadratic log likelihood.</summary>
internal sealed class GaussianPosterior
{
    private readonly Triangle precision;
    private readonly Lazy<double[][]> roots;

    /// <summary>The place of each column among the used ones.</summary>
    private readonly int[] places;

    public GaussianPosterior(Quadratic likelihood, IEnumerable<TermScale> scales)
    {
        Used = [.. scales.Where(scale => scale.IsUsed)];
        Columns = [.. Used.SelectMany(scale => scale.Term.Columns)];
        places = new int[likelihood.Point.Length];
        double[][] lower = Triangle.Zeros(Columns.Length);
        double[] solution = new double[Columns.Length];
        foreach ((int place, int column) in Columns.Index())
        {
            places[column] = place;
            double[] information = likelihood.Information[column];
            solution[place] = likelihood.Gradient[column] + Dense.Dot(information, likelihood.Point);
            for (int other = 0; other <= place; other++)
            {
                lower[place][other] = information[Columns[other]];
            }
        }

        foreach (TermScale scale in Used)
        {
            scale.AddPrecision(lower, places[scale.Term.First]);
        }

        precision = Triangle.Factor(lower);
        precision.Solve(solution);
        Mean = new double[places.Length];
        foreach ((int place, int column) in Columns.Index())
        {
            Mean[column] = solution[place];
        }

        roots = new Lazy<double[][]>(precision.InverseColumns, LazyThreadSafetyMode.None);
    }

    public TermScale[] Used { get; }

    /// <summary>The columns of the used terms.</summary>
    public int[] Columns { get; }

    /// <summary>The mean of every coefficient, which is zero for a term that is not used.</summary>
    public double[] Mean { get; }

    /// <summary>The square of the distance from the mean to a point, in posterior standard deviations.</summary>
    public double SquaredDistanceTo(double[] point)
    {
        double[] product = new double[Columns.Length];
        foreach ((int place, int column) in Columns.Index())
        {
            Dense.AddScaled(point[column] - Mean[column], precision.Rows[place], product);
        }

        return Dense.Dot(product, product);
    }

    public void UpdateScales()
    {
        foreach (TermScale scale in Used)
        {
            Entry[][] contrasts = scale.Term.Contrasts;
            scale.Update(Array.ConvertAll(contrasts, contrast => Entry.Dot(contrast, Mean)), Array.ConvertAll(contrasts, VarianceOf));
        }
    }

    /// <summary>The log Bayes factor for a term: the prior density of its coefficients at zero over the posterior density there.</summary>
    public double LogEvidenceFor(TermScale scale)
    {
        PenalisedTerm term = scale.Term;
        double[][] prior = Triangle.Zeros(term.Count);
        scale.AddPrecision(prior, place: 0);
        Triangle covariance = Triangle.Factor(CovarianceOf(places[term.First], term.Count));
        double[] standardised = Mean[term.First..(term.First + term.Count)];
        covariance.SolveLower(standardised, first: 0);
        return (Dense.Dot(standardised, standardised) / 2) + covariance.HalfLogDeterminant + Triangle.Factor(prior).HalfLogDeterminant;
    }

    /// <summary>
    /// A factor of the covariance of the used coefficients. It also holds the doubt about each τ, to first order, as in Kass and
    /// Steffey's correction.
    /// </summary>
    public Triangle CovarianceFactor()
    {
        double[][] covariance = CovarianceOf(0, Columns.Length);
        foreach (TermScale scale in Used.Where(scale => scale.Term.Prior.IsLearned))
        {
            double[] shift = ShiftOfMean(scale);
            for (int place = 0; place < shift.Length; place++)
            {
                Dense.AddScaled(shift[place], shift.AsSpan(0, place + 1), covariance[place]);
            }
        }

        return Triangle.Factor(covariance);
    }

    /// <summary>How far the mean moves when a term's log τ rises by its standard deviation.</summary>
    private double[] ShiftOfMean(TermScale scale)
    {
        double[] shift = new double[Columns.Length];
        foreach ((int index, Entry[] contrast) in scale.Term.Contrasts.Index())
        {
            double pull = 2 * scale.LogScaleError * scale.PrecisionOf(index) * Entry.Dot(contrast, Mean);
            foreach (Entry entry in contrast)
            {
                shift[places[entry.Column]] += pull * entry.Value;
            }
        }

        precision.Solve(shift);
        return shift;
    }

    private double VarianceOf(Entry[] contrast)
    {
        double[] root = new double[Columns.Length];
        foreach (Entry entry in contrast)
        {
            int place = places[entry.Column];
            Dense.AddScaled(entry.Value, roots.Value[place].AsSpan(place), root.AsSpan(place));
        }

        return Dense.Dot(root, root);
    }

    /// <summary>The lower triangle of the covariance of a run of the used coefficients.</summary>
    private double[][] CovarianceOf(int first, int count)
    {
        double[][] lower = Triangle.Zeros(count);
        for (int i = 0; i < count; i++)
        {
            // The root of a coefficient is zero before its own place.
            int place = first + i;
            for (int j = 0; j <= i; j++)
            {
                lower[i][j] = Dense.Dot(roots.Value[place].AsSpan(place), roots.Value[first + j].AsSpan(place));
            }
        }

        return lower;
    }
}
