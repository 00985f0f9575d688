namespace Sojourn.Ingestion;

/// <summary>What a <see cref="HistoryRow"/> says, in terms of its fields. Every layout comes down to one of these.</summary>
internal enum RowKind : byte
{
    /// <summary>The subject was in State at Time.</summary>
    Event,

    /// <summary>The subject was in State one step after its previous row.</summary>
    Step,

    /// <summary>The subject went from State to Next at Time.</summary>
    Transition,

    /// <summary>The subject was in State from Time to End.</summary>
    Interval,

    /// <summary>As <see cref="Interval"/>, but repeated for each transition of which the subject was at risk.</summary>
    AtRisk,

    /// <summary>The subject was in State for a time of Length, following its previous row.</summary>
    Duration,

    /// <summary>There were Weight stays of no subject in State, each for a time of Length.</summary>
    LoneStay,

    /// <summary>As <see cref="LoneStay"/>, with Length and Entry already in steps.</summary>
    Count,
}
