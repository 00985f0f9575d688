using Sojourn.Covariates;
using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.Smoothing;

namespace Sojourn.Models.Panel;

/// <summary>From a step on, the covariates, group and clock of a subject, as a row of the design.</summary>
internal readonly record struct Period(int FirstStep, Entry[] Row);

/// <summary>A step at which the filter compares its forecast with what happened since the last such step.</summary>
/// <param name="Step">The step, from the subject's first visit.</param>
/// <param name="Name">The state that a row shows there, or null if there is none.</param>
/// <param name="IsTimedEntry">Whether that row is there because the state was entered, and is no visit.</param>
internal readonly record struct Checkpoint(int Step, int? Name, bool IsTimedEntry)
{
    public bool IsVisit => Name is not null && !IsTimedEntry;
}

/// <summary>One subject's visits on the grid, in the terms of a model.</summary>
/// <param name="Rows">The rows as they were read.</param>
/// <param name="Checkpoints">The first is at step 0, and the last at the last row.</param>
/// <param name="Periods">The first begins at step 1.</param>
/// <param name="FixedRow">The part of the design that never changes.</param>
internal sealed record PanelSubject(Track Rows, Checkpoint[] Checkpoints, Period[] Periods, Entry[] FixedRow)
{
    /// <summary>
    /// That no exactly timed state was entered is noted
    /// at least this often, and more often at first, where hazards change the fastest. That keeps most of what its timing tells.
    /// </summary>
    private const int MaxStepsBetweenCheckpoints = 8;

    public int LastStep => Checkpoints[^1].Step;

    /// <param name="data">The rows of all subjects, with the model's states as their levels.</param>
    /// <param name="number">The subject.</param>
    /// <param name="terms">The model's terms.</param>
    public static PanelSubject Of(Timeline data, int number, PanelTerms terms)
    {
        Track rows = data.Series.Tracks[number];
        double[] times = data.Times[data.Offsets[number]..data.Offsets[number + 1]];

        // A value acts on the steps after its row.
        (int FirstStep, Profile Profile)[] profiles =
        [
            .. rows.Profiles.Select(change =>
                (Array.FindLastIndex(times, time => time <= change.Time) + 1, terms.Design.Encode(change.Text))
            ),
        ];
        Checkpoint[] checkpoints = CheckpointsOf(data.Rows(number, 0, times.Length), terms.IsExact);
        return new PanelSubject(rows, checkpoints, PeriodsOf(profiles, times.Length - 1, terms), terms.FixedRow(profiles[0].Profile));
    }

    private static Checkpoint[] CheckpointsOf(ReadOnlySpan<double> names, bool[] isExact)
    {
        int lastName = (int)names[0];
        List<Checkpoint> checkpoints = [new(0, lastName, IsTimedEntry: false)];
        for (int step = 1; step < names.Length; step++)
        {
            if (!double.IsNaN(names[step]))
            {
                int name = (int)names[step];
                checkpoints.Add(new Checkpoint(step, name, IsTimedEntry: isExact[name] && name != lastName));
                lastName = name;
            }
            else if (step - checkpoints[^1].Step >= Math.Min(MaxStepsBetweenCheckpoints, step / 2))
            {
                checkpoints.Add(new Checkpoint(step, Name: null, IsTimedEntry: false));
            }
        }

        return [.. checkpoints];
    }

    private static Period[] PeriodsOf((int FirstStep, Profile Profile)[] profiles, int lastStep, PanelTerms terms)
    {
        var firstSteps = new SortedSet<int>(profiles.Select(profile => profile.FirstStep).Where(step => step > 1 && step <= lastStep))
        {
            1,
        };
        for (int step = 1; terms.Scales.HasClock && step <= lastStep; step += terms.ClockRungWidth)
        {
            firstSteps.Add(step);
        }

        Period PeriodFrom(int step)
        {
            Profile profile = profiles[Math.Max(0, Array.FindLastIndex(profiles, change => change.FirstStep <= step))].Profile;
            return new Period(step, [.. terms.ProfileRow(profile), .. terms.ClockRow(terms.ClockRungOf(step))]);
        }

        return [.. firstSteps.Select(PeriodFrom)];
    }
}
