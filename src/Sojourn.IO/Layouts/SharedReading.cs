using Sojourn.Ingestion;

namespace Sojourn.IO.Layouts;

/// <summary>What the tables of one source must agree on, with one another and with the histories that they continue.</summary>
internal sealed class SharedReading(IReadOnlyList<Histories> earlier)
{
    private long? lastSavedNumber;
    private long subjectsNumbered;
    private EventChains? chains;

    public IReadOnlyList<Histories> Earlier => earlier;

    /// <summary>Whether some column of events holds more than yes and no, so that 1 is a code like any other.</summary>
    public bool HasEventCodes { get; set; }

    /// <summary>Whether some lifecycle column says more than that its activity is complete.</summary>
    public bool HasLifecycles { get; set; }

    /// <summary>Where the events read so far in this pass have left each subject.</summary>
    public EventChains Chains => chains ??= new EventChains(earlier);

    public bool HasSavedState(string name) => earlier.Any(histories => histories.States.Contains(name));

    public void BeginPass()
    {
        subjectsNumbered = 0;
        chains = null;
    }

    /// <summary>The number of the next subject that has no id. Numbers run on across tables, after those of saved subjects.</summary>
    public long NumberSubject()
    {
        lastSavedNumber ??= SubjectNumbers.Last(earlier);
        subjectsNumbered++;
        return lastSavedNumber.Value + subjectsNumbered;
    }
}
