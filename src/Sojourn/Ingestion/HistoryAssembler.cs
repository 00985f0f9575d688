using Sojourn.Time;

namespace Sojourn.Ingestion;

/// <summary>
/// Makes histories from rows, continuing any that were read before. It streams the rows on the guess that they are in order and
/// that the step is the usual one, and reads them again wherever a guess proves wrong.
/// </summary>
internal sealed class HistoryAssembler
{
    private readonly IRowSource source;
    private readonly BadRowLog badRows;
    private readonly IReadOnlyList<Histories> earlier;
    private readonly List<Note> stepNotes = [];

    // The guesses on which the next pass is made. Each is corrected at most once, and the faults can only grow, so the
    // passes come to an end.
    private HistoryOptions options;
    private TimeGrid grid;
    private bool isStepOnTrial;
    private bool mayUseThread;
    private bool mustSort;
    private double? latest;

    private HistoryAssembler(IRowSource source, HistoryOptions options, IReadOnlyList<Histories> earlier)
    {
        this.source = source;
        this.options = options;
        this.earlier = earlier;
        badRows = new BadRowLog(options.BadRows);
        mayUseThread = Environment.ProcessorCount > 1 && options.KnownNames is null;
        grid = EarlierHistories.CommonGrid(earlier, source.Times, source.Profiles, options)
            ?? TimeGrid.For(source.Times, options.Step, options.TimeZone);
        grid = grid.InWorkingTime(options.WorkingHours, options.Holidays) with { UnitName = source.Remember(options).UnitName };
        isStepOnTrial = earlier.Count == 0 && options.Step is null && source.Times != TimeKind.None;
    }

    public static Histories Assemble(
        IRowSource source,
        HistoryOptions options,
        IReadOnlyList<Histories> earlier,
        CancellationToken cancellation
    )
    {
        var assembler = new HistoryAssembler(source, options, earlier);
        try
        {
            while (true)
            {
                if (assembler.TryPass(cancellation) is Histories histories)
                {
                    return histories;
                }
            }
        }
        catch (SojournException error) when (options.BadRows == BadRows.Stop && BadRowLog.IsOfOneRow(error))
        {
            throw error.FollowedBy(BadRowLog.Cure);
        }
    }

    /// <returns>The histories, or null if a guess proved wrong and has been corrected.</returns>
    private Histories? TryPass(CancellationToken cancellation)
    {
        badRows.BeginPass();
        var pass = new Pass(source, options, grid, badRows, now: latest)
        {
            StepOnTrial = isStepOnTrial,
            KeepStays = options.KeepStays && earlier.All(histories => histories.CanContinueStays),
        };
        var builder = new HistoryBuilder(source, pass, earlier, mustSort);
        if (!builder.TryReadRows(mayUseThread, cancellation))
        {
            mayUseThread = false;
            return null;
        }

        if (builder.NeedsSorting && !mustSort)
        {
            mustSort = true;
            return null;
        }

        if (badRows.HasNewFaults)
        {
            return null;
        }

        if (builder.EndsLookInclusive)
        {
            options = options with { HasInclusiveEnds = true };
            return null;
        }

        // The choice of step needs the open stays too, so observation is ended first.
        FinishedSubjects finished = builder.EndObservation();
        if (badRows.HasNewFaults)
        {
            return null;
        }

        bool weightsStand = ConfirmLatest(builder.Latest);
        bool stepStands = ConfirmStep(builder.Ledger);
        return weightsStand && stepStands ? builder.Build(finished, stepNotes) : null;
    }

    /// <summary>A half-life is measured from the latest time, so a pass that did not yet know that time has the wrong weights.</summary>
    private bool ConfirmLatest(double found)
    {
        bool stands = options.HalfLife is null || latest == found;
        latest = found;
        return stands;
    }

    /// <summary>Settles a step that was on trial, and says whether the pass was made with the right one.</summary>
    private bool ConfirmStep(StayLedger ledger)
    {
        if (ledger.Chooser is null)
        {
            return true;
        }

        StepChoice choice = ledger.Chooser.Choose();
        bool stands = choice.Step == grid.Step && !ledger.IsAbandoned;
        grid = grid.WithStep(choice.Step);
        isStepOnTrial = false;
        stepNotes.Add(StepChoice.NoteOn(grid, choice.Reason));
        return stands;
    }
}
