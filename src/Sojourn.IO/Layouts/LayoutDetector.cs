namespace Sojourn.IO;

/// <summary>Tells a table's layout from its header and the columns that the user named.</summary>
internal static class LayoutDetector
{
    /// <summary>Whether this row could be the header.</summary>
    public static bool Recognises(Header header) => Array.TrueForAll(Role.All, role => !header.IsGiven(role) || header.Has(role)) && Guess(header) is not null;

    public static RowLayout Detect(Header header)
    {
        Array.ForEach(Array.FindAll(Role.All, header.IsGiven), role => header.Find(role));
        return (header.Options.Layout ?? Guess(header)) switch
        {
            Layout.Events => new EventsLayout(header),
            Layout.Sequence => new SequenceLayout(header),
            _ => throw new SojournException(
                $"no column was found for {(header.Has(Role.State) ? "the time" : "the state")}. {header.Listing} " +
                "Name them with --id, --time and --state, or say what a row is with --layout."),
        };
    }

    private static Layout? Guess(Header header)
    {
        int others = header.Names.Count(name => name.Length > 0) - (header.Has(Role.Id) ? 1 : 0);
        return header.Has(Role.State) && header.Has(Role.Time) ? Layout.Events
            : others == 1 && (header.Has(Role.State) || header.Names.Length == 1) ? Layout.Sequence
            : null;
    }
}
