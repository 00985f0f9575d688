using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.IO;
using Sojourn.Time;

namespace Sojourn.Cli.Flags;

/// <summary>The times that --at asks for.</summary>
/// <param name="Listed">The times that were listed.</param>
/// <param name="Column">The column of each subject's own time, or null.</param>
/// <param name="Terminal">Takes the notes.</param>
internal sealed record ChosenTimes(ChosenTime[] Listed, string? Column, Terminal Terminal)
{
    private static readonly Note OnColumn = new(
        NoteCode.TimeColumn,
        $"A number in the column of {Option.At} is a length of time from time 0, and a date is rounded to the nearest step."
    );

    private static readonly Note OnPassedTimes = new(
        NoteCode.TimeColumn,
        $"Some subjects' times in the column of {Option.At} have passed, so their answers are for time 0.",
        isWarning: true
    );

    private static readonly Note OnEmptyCells = new(
        NoteCode.TimeColumn,
        $"Some subjects have no time in the column of {Option.At}, and so no rows.",
        isWarning: true
    );

    /// <summary>Whether the times from time 0 may differ between subjects.</summary>
    public bool DifferBySubject => Column is not null || Array.Exists(Listed, time => time.Date is not null);

    /// <summary>The column that must be read with the subjects, if any.</summary>
    public (string Name, Option NamedBy)[] AskedColumns => Column is null ? [] : [(Column, Option.At)];

    /// <summary>The times for one start in the data's unit, in rising order.</summary>
    public double[] For(SemiMarkovModel model, Start? start, Moment? asOf)
    {
        List<Note> notes = [];
        double timeZero = DifferBySubject ? model.TimeZeroOf(start, asOf) : 0;
        int[] steps = Column is null
            ? Array.ConvertAll(Listed, time => ListedSteps(time, model.Grid, timeZero, notes))
            : OwnSteps(model, start!, timeZero, notes);
        Terminal.Hold(notes);
        return [.. steps.Distinct().Order().Select(step => model.Grid.Time(step))];
    }

    private static int ListedSteps(ChosenTime time, TimeGrid grid, double timeZero, List<Note> notes)
    {
        int steps = time.StepsFrom(grid, timeZero, notes);
        if (steps < 0)
        {
            throw new UsageException($"--at {time.Date?.ToString() ?? time.Length.ToString()} is before time 0. Give a later time.");
        }

        return steps;
    }

    private int[] OwnSteps(SemiMarkovModel model, Start start, double timeZero, List<Note> notes)
    {
        notes.Add(OnColumn);
        (string id, string cell) = SemiMarkovModel.LatestValue(start, Column!);
        if (cell.Length == 0)
        {
            notes.Add(OnEmptyCells);
            return [];
        }

        try
        {
            // A note on rounding for each subject would bury the rest.
            string? dateFormat = (model.Subjects!.Options as ReadOptions)?.DateFormat;
            int steps = ChosenTime.Parse(cell, dateFormat).StepsFrom(model.Grid, timeZero, notes: []);
            if (steps < 0)
            {
                notes.Add(OnPassedTimes);
            }

            return [Math.Max(0, steps)];
        }
        catch (SojournException error)
        {
            throw error.At(InputPlace.OfSubject(id));
        }
    }
}
