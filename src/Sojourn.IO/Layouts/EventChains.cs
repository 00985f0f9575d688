using System.Globalization;
using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Follows subjects through rows that give events and no states. A subject is in the state that its last event named.</summary>
internal sealed class EventChains
{
    /// <summary>The state of a subject that has had no event.</summary>
    public const string AtRisk = "at-risk";

    private readonly NamePool ids = new();

    /// <summary>By the subject's index in <see cref="ids"/>.</summary>
    private readonly List<Chain> chains = [];

    public EventChains(IEnumerable<Histories> earlier)
    {
        foreach (Histories histories in earlier)
        {
            foreach (Subject subject in histories.Subjects)
            {
                if (subject.Id is not null && ids.Intern(subject.Id) == chains.Count)
                {
                    string state = histories.States[subject.State];
                    chains.Add(new Chain { State = state, Since = subject.Start, FirstStart = double.NegativeInfinity, IsSaved = true });
                }
            }
        }
    }

    /// <summary>The state to which an event leads. One that recurs at once is numbered, as in event, event-2 and event-3.</summary>
    public static string After(string state, string eventName)
    {
        if (!state.StartsWith(eventName, StringComparison.OrdinalIgnoreCase))
        {
            return eventName;
        }

        ReadOnlySpan<char> rest = state.AsSpan(eventName.Length);
        if (rest.IsEmpty)
        {
            return $"{eventName}-2";
        }

        bool isNumbered = int.TryParse(rest[1..], NumberStyles.None, CultureInfo.InvariantCulture, out int count) && rest[0] == '-';
        return isNumbered ? $"{eventName}-{Words.Number(count + 1.0)}" : eventName;
    }

    /// <summary>A subject's chain. The reference holds until another subject is asked for.</summary>
    public ref Chain Of(ReadOnlySpan<byte> id)
    {
        int index = ids.Intern(id);
        if (index == chains.Count)
        {
            chains.Add(new Chain());
        }

        return ref CollectionsMarshal.AsSpan(chains)[index];
    }

    /// <summary>What a subject's rows have shown so far.</summary>
    internal struct Chain()
    {
        public string State = AtRisk;

        /// <summary>The raw time at which <see cref="State"/> was entered.</summary>
        public double Since = double.NegativeInfinity;

        public double FirstStart = double.PositiveInfinity;
        public double LastStart = double.NegativeInfinity;

        /// <summary>Whether <see cref="State"/> comes from a saved model.</summary>
        public bool IsSaved;

        public bool HasSeveralEvents;

        public readonly bool IsNew => double.IsPositiveInfinity(FirstStart);
    }
}
