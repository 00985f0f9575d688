namespace Sojourn.Data;

/// <summary>The rows of one subject in a <see cref="Series"/>, in time order.</summary>
/// <param name="Id">The subject's id, which is empty for data without ids.</param>
/// <param name="Times">The raw time of each row.</param>
/// <param name="Values">The value in each column, row after row. NaN is a missing value.</param>
internal sealed record Track(string Id, double[] Times, double[] Values)
{
    /// <summary>The changes in its tracked columns, in time order.</summary>
    public Reading[] Readings { get; init; } = [];

    /// <summary>Its group and covariates, from each row at which they changed. There are none where the reading had none.</summary>
    public ProfileChange[] Profiles { get; init; } = [];

    /// <summary>How many like subjects it stands for.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Where the values are places among some names, the same rows with other places.</summary>
    public Track Recode(Func<int, int> newPlace) =>
        this with { Values = Array.ConvertAll(Values, value => double.IsNaN(value) ? value : newPlace((int)value)) };

    /// <summary>These rows and then later ones.</summary>
    public Track FollowedBy(Track later) =>
        later with
        {
            Times = [.. Times, .. later.Times],
            Values = [.. Values, .. later.Values],
            Profiles = [.. Profiles, .. later.Profiles],
        };
}

/// <summary>A row's group and covariates, in the form of <see cref="Data.Profiles.Texts"/>, and its raw time.</summary>
internal readonly record struct ProfileChange(double Time, string Text);
