using Sojourn.Data;
using Sojourn.Diagnostics;

namespace Sojourn.Ingestion;

/// <summary>
/// Interprets rows of <see cref="RowKind.LoneStay"/> and <see cref="RowKind.Count"/>. They have no subject to follow, so their
/// stays go straight to the ledger.
/// </summary>
internal sealed class LoneStayInterpreter(Pass pass, StayLedger ledger, RowGate gate, StayRows stays)
{
    private readonly double rawStep = pass.Grid.StepInRawTime();

    /// <summary>Whether some rows stood for many stays, so that the stays cannot be listed one by one.</summary>
    public bool HasCounts { get; private set; }

    public void Add(in HistoryRow row)
    {
        if (!row.State.IsKnown)
        {
            throw pass.Error(row, ErrorCode.InvalidValue, $"the state is missing. Fill it in or remove the row.");
        }

        if (pass.Options.HalfLife is not null)
        {
            throw pass.Error(
                row,
                ErrorCode.ConflictingOptions,
                $"{Option.HalfLife} needs to know when each stay began, and these rows do not say. Leave it out, or give rows with times."
            );
        }

        bool isInSteps = row.Kind == RowKind.Count;
        HasCounts |= isInSteps;
        double unit = isInSteps ? rawStep : 1;
        double length = row.Length * unit;
        var key = new StayKey(
            row.State.Index,
            Entry: row.UnknownStart ? 0 : stays.EntryInSteps(row, row.Entry * unit, length),
            Steps: row.UnknownStart ? StayKey.None : 0,
            Next: row.EndsInTransition ? row.Next.State.Index : StayKey.None,
            row.Profile
        );
        gate.NoteTime(row.Length);
        ledger.Close(new TimedStay(TimedStay.NoSubject, key, StepsSeen: 0, Start: 0, End: length, row.Weight), row.Place);
    }
}
