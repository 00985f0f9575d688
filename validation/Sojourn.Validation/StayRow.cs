using Sojourn.IO;

namespace Sojourn.Validation;

/// <summary>A simulated stay as a row of a table, for the studies of covariates and groups. The properties name the columns.</summary>
/// <param name="Id">The subject.</param>
/// <param name="State">The state of the stay.</param>
/// <param name="Duration">The steps for which it was observed.</param>
/// <param name="Next">The state that followed, or null if the stay is right-censored.</param>
/// <param name="X">A numeric covariate.</param>
/// <param name="Z">A binary covariate.</param>
/// <param name="Site">A group.</param>
internal sealed record StayRow(int Id, string State, int Duration, string? Next, double X = 0, int Z = 0, int Site = 0)
{
    /// <summary>A stay that is censored at a uniform time, unless it ends first.</summary>
    public static StayRow Draw(int id, TrueDistribution truth, Random random)
    {
        int length = truth.Draw(random);
        int censoringTime = random.Next(1, 80);
        return new StayRow(id, "a", Math.Min(length, censoringTime), length <= censoringTime ? "b" : null);
    }

    public static SemiMarkovModel Fit(IEnumerable<StayRow> rows, ReadOptions options) =>
        SemiMarkovModel.Fit(HistoryReader.FromRows(rows, options), Replication.FitOnOneThread);
}
