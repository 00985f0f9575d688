using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Models.Panel;

/// <summary>Makes a panel model from visits.</summary>
internal static class PanelFitter
{
    /// <summary>Each transition counts as seen this much more often, so that one never seen has a rate too.</summary>
    private const double ExtraTransitions = 0.5;

    /// <summary>This share of the times between visits is at most a short one.</summary>
    private const double ShortShare = 0.1;

    /// <param name="visits">The rows.</param>
    /// <param name="given">The user's options.</param>
    /// <param name="exact">The states whose entry is timed exactly.</param>
    /// <param name="mayBeMisread">Whether a visit may show another state than the true one.</param>
    /// <param name="seed">Picks the samples.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static PanelModel Fit(
        Series visits,
        FitOptions given,
        IReadOnlyList<string> exact,
        bool mayBeMisread,
        long seed,
        CancellationToken cancellation
    )
    {
        List<Note> notes = [];
        Series named = PanelRows.Resolve(visits, visits.Varying, notes);

        // Between two states, a change cannot have passed through another.
        FitOptions options = Visits.WithTransitions(named, given, named.Levels!.Length > 2 ? notes : []);
        ModelStructure structure = SeriesStructure.Of(named, named.Levels!, options);
        Series series = named.With(
            Array.ConvertAll(named.Tracks, track => track.Recode(name => structure.FromData[name])),
            [.. structure.States]
        );
        var settings = new PanelSettings(
            [.. exact.Select(name => StateIndex.Of(structure.States, name, Option.Exact)).Distinct()],
            mayBeMisread
        );
        Timeline data = PanelRows.Lay(series, Timeline.GridFor(series, visits: true, notes), structure.Specs, settings, notes);

        (Profiles profiles, Dictionary<string, int> numbers) = PanelRows.ProfilesOf(series);
        double[] weights = WeightsOfProfiles(series, numbers);
        bool hasClock = given.Context is not (null or ContextTerms.None) && !series.Options.FirstStayUnknown;
        PanelScales scales = ScalesOf(data, structure.Specs, settings, hasClock);
        var terms = new PanelTerms(scales, structure.Specs, new Design(profiles, weights), series.Options.FirstStayUnknown);
        PanelSubject[] subjects =
        [
            .. series.Tracks.Select((_, number) => PanelSubject.Of(data, number, terms) with { Rows = series.Tracks[number] }),
        ];
        RequirePossible(terms, subjects);

        PanelPosterior posterior = new PanelLearner(terms, subjects, options, cancellation).Learn(seed);
        var expected = new ExpectedStays(posterior, subjects, numbers, cancellation);
        Subject[] placed = new PanelScorer(posterior).Place(subjects, numbers, data.Grid, options.Threads, cancellation);
        HistoryOptions reading = series.Options with
        {
            Step = data.Grid.Step,
            Categorical = [.. profiles.Categorical.Intersect(profiles.Covariates)],
        };
        var histories = new Histories(
            data.Grid,
            reading,
            [.. structure.States],
            expected.Ended(),
            placed,
            expected.First(),
            data.Times.Max()
        )
        {
            Notes = [.. series.Notes, .. notes],
            Rejects = series.Rejects,
            TrackedColumns = series.TrackedColumns,
            Profiles = profiles,
        };
        FitProgress.ReportEnd(options.Progress);
        var saved = new SavedPanel(posterior with { EntryClocks = expected.EntryClocks() }, series.Columns[0], weights);
        return new PanelModel(saved, histories, options.Snapshot());
    }

    /// <summary>Each subject's weight is shared among the profiles that it had.</summary>
    private static double[] WeightsOfProfiles(Series series, Dictionary<string, int> numbers)
    {
        double[] weights = new double[numbers.Count];
        foreach (Track track in series.Tracks)
        {
            foreach (ProfileChange change in track.Profiles)
            {
                weights[numbers[change.Text]] += track.Weight / track.Profiles.Length;
            }
        }

        if (weights.Sum() == 0)
        {
            throw new SojournException(ErrorCode.NoData, $"Every subject has the weight 0. Is {Option.Weight} the right column?");
        }

        return weights;
    }

    private static void RequirePossible(PanelTerms terms, PanelSubject[] subjects)
    {
        // Otherwise the grid has been laid to leave room for a path.
        if (terms.Scales.MayBeMisread)
        {
            var filter = new VisitFilter<Scalar>(terms);
            var start = new PointLanes<Scalar>(terms, [new double[terms.All.ColumnCount]]);
            foreach (PanelSubject subject in subjects)
            {
                filter.RunOrRefuse(subject, start);
            }
        }
    }

    private static PanelScales ScalesOf(Timeline data, StateSpec[] specs, PanelSettings settings, bool hasClock)
    {
        if (data.Longest > PanelScales.MaxLongest)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"A subject is followed for {Words.Count(data.Longest, "step")}, "
                    + $"and this fit takes {Words.Rounded(PanelScales.MaxLongest)}. Use a larger {Option.Step}, or give {Option.Sweeps}."
            );
        }

        // As if each state lasted from one visit to the next, and each change were direct.
        double[] exposure = new double[specs.Length];
        double[,] changes = new double[specs.Length, specs.Length];
        double[] firstVisits = [.. specs.Select(_ => ExtraTransitions)];
        List<double> gaps = [];
        foreach (Track track in data.Series.Tracks)
        {
            firstVisits[(int)track.Values[0]] += track.Weight;
            for (int row = 1; row < track.Times.Length; row++)
            {
                int from = (int)track.Values[row - 1];
                gaps.Add(Math.Max(1, data.Grid.Between(track.Times[row - 1], track.Times[row])));
                exposure[from] += track.Weight * gaps[^1];
                changes[from, (int)track.Values[row]] += track.Weight;
            }
        }

        gaps.Sort();
        double GapAt(double share) => gaps.Count == 0 ? 1 : gaps[(int)(share * gaps.Count)];
        double LogRate(int from, int to) => Math.Log((changes[from, to] + ExtraTransitions) / (exposure[from] + GapAt(0.5)));
        double total = firstVisits.Sum();
        return new PanelScales(
            LogRates: [.. specs.SelectMany((spec, from) => spec.Exits.Select(to => LogRate(from, to)))],
            Longest: Math.Max(1, data.Longest - 1),
            ShortGap: GapAt(ShortShare),
            UsualGap: GapAt(0.5),
            settings.ExactStates,
            FirstShares: settings.MayBeMisread ? Array.ConvertAll(firstVisits, count => count / total) : null,
            data.Series.Varying,
            hasClock
        );
    }
}
