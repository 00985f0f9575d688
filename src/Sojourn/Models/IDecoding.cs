using Sojourn.Ingestion;

namespace Sojourn.Models;

/// <summary>The posterior of the unseen paths behind a series.</summary>
internal interface IDecoding
{
    /// <summary>The series on its grid of steps.</summary>
    Timeline Timeline { get; }

    /// <summary>How many rows each step has: one for each state that any sampled path visited.</summary>
    int StateCount { get; }

    /// <summary>The probability of each state, step after step of the timeline.</summary>
    Answer<DecodedRow> Rows(CancellationToken cancellation);
}
