using Sojourn.Covariates;

namespace Sojourn.Models.Context;

/// <summary>What lies ahead of one subject, whatever its state.</summary>
/// <param name="Date">The cell of time 0.</param>
/// <param name="Profiles">Its covariates, each from a time on. The first hold at all earlier times.</param>
/// <param name="Key">Tells the random numbers of its own factors from those of other subjects.</param>
internal sealed record Outlook(int Date, (int Time, Profile Profile)[] Profiles, ulong Key = 0)
{
    /// <summary>The index of the covariates that act on a transition at a time.</summary>
    public int SegmentAt(int time)
    {
        int segment = Profiles.Length - 1;
        while (segment > 0 && Profiles[segment].Time > time)
        {
            segment--;
        }

        return segment;
    }

    /// <summary>The steps from a time for which a segment's covariates go on acting, that one included.</summary>
    public int StepsLeft(int segment, int time) => segment + 1 < Profiles.Length ? Profiles[segment + 1].Time - time : int.MaxValue;
}

/// <summary>A subject's own factor on one transition, as a gamma distribution. An infinite shape gives the mean in every draw.</summary>
internal readonly record struct OwnFactor(double Mean, double Shape)
{
    public static readonly OwnFactor None = Fixed(1);

    public static OwnFactor Fixed(double value) => new(value, double.PositiveInfinity);

    public static OwnFactor Of(FrailtySpread? spread, SubjectTotal total) =>
        spread is null ? None : new OwnFactor(total.Frailty(spread.Shape), spread.Shape + total.Observed);
}
