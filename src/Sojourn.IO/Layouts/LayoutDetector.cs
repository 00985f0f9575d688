using Sojourn.IO.Cells;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Tells a table's layout from its header and the columns that the user named.</summary>
internal static class LayoutDetector
{
    /// <summary>Whether this row could be the header.</summary>
    public static bool Recognises(Header header) =>
        Array.TrueForAll(Role.All, role => !header.IsGiven(role) || header.Has(role))
        && (
            header.Options.Observe is [string observed, ..] ? header.Has(new Role("observe", _ => observed))
            : header.Options.Columns is (string first, _) ? header.Has(new Role("columns", _ => first))
            : Fitting(header).Count > 0
        );

    public static RowLayout Detect(Header header)
    {
        Array.ForEach(Array.FindAll(Role.All, header.IsGiven), role => header.Find(role));
        RowLayout layout =
            header.Options.Observe.Count > 0
                ? new ObservationLayout(header)
                : (header.Options.Layout ?? Guess(header)) switch
                {
                    Layout.Events => new EventsLayout(header),
                    Layout.Sequence => new SequenceLayout(header),
                    Layout.Transitions => new TransitionsLayout(header),
                    Layout.Stays => new StaysLayout(header),
                    Layout.Mstate => new MstateLayout(header),
                    Layout.Wide => new WideLayout(header),
                    Layout.Milestones => new MilestonesLayout(header),
                    _ => new CountsLayout(header),
                };
        layout.Verify();
        return layout;
    }

    private static Layout Guess(Header header)
    {
        if (header.Options.Columns is not null)
        {
            string[] cells =
            [
                .. SubjectLayout
                    .Range(header)
                    .SelectMany(header.Values)
                    .Distinct()
                    .Where(cell => !TimeColumns.IsNothing(System.Text.Encoding.UTF8.GetBytes(cell))),
            ];
            return cells.Any(TimeColumns.LooksLikeDate) ? Layout.Milestones
                : cells.Length == 0 || !cells.All(NumberColumn.LooksLikeNumber) ? Layout.Wide
                : throw new SojournException(
                    "the numbers in --columns may be states or times. Say which with --layout wide or --layout milestones."
                );
        }

        List<Layout> fitting = Fitting(header);
        return fitting.Count == 1
            ? fitting[0]
            : throw new SojournException(
                fitting.Count > 1
                    ? $"the header fits more than one layout. {header.Listing} Say which with --layout {string.Join(" or --layout ", fitting.Select(EnumNames.Of))}."
                    : $"no column was found for {(header.Has(Role.State) || header.Has(Role.From) ? "the time" : "the state")}. {header.Listing} "
                        + $"Name them with --id, --time and --state, or say what a row is with --layout ({string.Join(", ", EnumNames.All<Layout>())}). "
                        + "If a row is a whole subject, with a column per step or per state, give --columns FIRST:LAST."
            );
    }

    private static List<Layout> Fitting(Header header)
    {
        bool Has(params Role[] roles) => Array.TrueForAll(roles, header.Has);
        (Role state, _, Role start, Role end) = StaysLayout.Roles(header);
        bool spans = Has(state, start, end),
            timed = Has(Role.Time) && header.Candidates(Role.Time).Except([.. header.Candidates(start), .. header.Candidates(end)]).Any();
        int others =
            header.Names.Count(name => name.Length > 0)
            - (Has(Role.Id) ? 1 : 0)
            - (header.IsGiven(Role.Weight) ? 1 : 0)
            - header.Options.Covariates.Count
            - (header.Options.By is null ? 0 : 1);
        return Has(Role.State, Role.Duration, Role.Count) && !Has(Role.Id) ? [Layout.Counts]
            : header.IsGiven(Role.Duration) ? [Layout.Stays]
            : Has(Role.From, Role.To, Role.Start, Role.End, Role.Status)
            && (
                header.IsGiven(Role.Status)
                || header.Values(header.Candidates(Role.Status)[0]).DefaultIfEmpty("0").Any(cell => MstateLayout.Happened(cell) is not null)
            )
                ? [Layout.Mstate]
            : spans && !header.IsGiven(Role.Time) && (!timed || state == Role.From || header.IsGiven(start) || header.IsGiven(end))
                ? [Layout.Stays]
            : spans && !header.IsGiven(Role.Time) && header.Candidates(Role.Time, tiers: 2).Length > 0 ? [Layout.Events, Layout.Stays]
            : spans && !header.IsGiven(Role.Time) ? [Layout.Stays]
            : Has(Role.From, Role.To, Role.Time) && !header.IsGiven(Role.State) ? [Layout.Transitions]
            : Has(state, Role.Duration) && (!timed || Has(start)) && !header.IsGiven(Role.Time) ? [Layout.Stays]
            : Has(Role.State) && (Has(Role.Time) || Has(Role.Start)) ? [Layout.Events]
            : others == 1 && (Has(Role.State) || header.Names.Count(name => name.Length > 0) == 1) ? [Layout.Sequence]
            : [];
    }
}
