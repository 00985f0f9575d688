using Sojourn.Diagnostics;
using Sojourn.IO.Cells;
using Sojourn.IO.Options;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Settles a table's layout: the one that the user gave, or else the one that its header or its cells show.</summary>
internal static class LayoutDetector
{
    /// <summary>Whether a row could be the header: it has the columns that the user named, and fits some layout.</summary>
    public static bool Recognises(ColumnFinder finder)
    {
        if (Array.Exists(Role.Nameable, role => finder.IsGiven(role) && !finder.Has(role)))
        {
            return false;
        }

        if (finder.Options.Where.Any(filter => !finder.Has(Role.Filtered.NamedAs(filter.Column))))
        {
            return false;
        }

        if (finder.Options.Observe is [string observed, ..])
        {
            return finder.Has(Role.Observed.NamedAs(observed));
        }

        if (finder.Options.Interval is (string left, _))
        {
            return finder.Has(Role.IntervalLeft.NamedAs(left));
        }

        if (finder.Options.Columns is (string first, _))
        {
            return finder.Has(Role.EndOfRange.NamedAs(first));
        }

        if (finder.Options.Layout == Layout.Columns)
        {
            return finder.Has(Role.Time) && 2 * finder.Header.NamedColumnCount > finder.Header.Sample.LastOrDefault()?.FilledCells;
        }

        return LayoutRules.Fitting(finder).Length > 0;
    }

    /// <summary>The finder itself where the usual names show a layout, and otherwise one that knows the further names too.</summary>
    public static ColumnFinder WithNamesNeeded(ColumnFinder finder)
    {
        ReadOptions options = finder.Options;
        if (options.Observe.Count > 0 || options.Columns is not null || options.Interval is not null || SurvivalRoles.Apply(finder))
        {
            return finder;
        }

        Layout[] fitting = LayoutRules.Fitting(finder);
        bool fits = options.Layout is Layout given ? fitting.Contains(given) : fitting.Length > 0;
        bool lacksState = fitting is [Layout.Stays] && !finder.Has(StayRoles.Of(finder).State);
        ColumnFinder further = finder.WithFurtherNames();
        bool hidesStays = options.Layout is null && fitting is [Layout.Events] && RivalTimesAreStartAndEnd(finder, further);
        return fits && !lacksState && !hidesStays ? finder : further;
    }

    public static RowLayout Detect(ColumnFinder finder)
    {
        // A mistyped name is reported first, as it would also explain a header that fits no layout.
        foreach (Role role in Role.Nameable.Where(finder.IsGiven))
        {
            finder.Require(role);
        }

        if (finder.Options.FirstRow is FirstRow first && BareSubjectLayout.Fits(finder))
        {
            return new BareSubjectLayout(finder, first);
        }

        if (finder.Options.Interval is { } interval)
        {
            var intervals = new IntervalLayout(finder, interval);
            intervals.Verify();
            return intervals;
        }

        bool isSeries = finder.Options.Observe.Count > 0;
        RowLayout layout = isSeries ? new ObservationLayout(finder) : Create(finder.Options.Layout ?? Guess(finder), finder);
        layout.Verify();
        return layout;
    }

    /// <summary>Whether two columns could each be the time, and the further names show them to be a start and an end.</summary>
    private static bool RivalTimesAreStartAndEnd(ColumnFinder usual, ColumnFinder further) =>
        usual.Candidates(Role.Time).Length > 1 && new HeaderClues(further) is { HasIntervals: true, HasSeparateTime: false };

    /// <summary>The class that reads each layout.</summary>
    private static RowLayout Create(Layout layout, ColumnFinder finder) =>
        layout switch
        {
            Layout.Events => new EventsLayout(finder),
            Layout.Sequence => new SequenceLayout(finder),
            Layout.Transitions => new TransitionsLayout(finder),
            Layout.Stays when SurvivalRoles.Apply(finder) => new SurvivalLayout(finder),
            Layout.Stays => new StaysLayout(finder),
            Layout.Mstate => new MstateLayout(finder),
            Layout.Wide => new WideLayout(finder),
            Layout.Milestones => new MilestonesLayout(finder),
            Layout.Pairs => new PairsLayout(finder),
            Layout.Columns => new ColumnsLayout(finder),
            _ => new CountsLayout(finder),
        };

    private static Layout Guess(ColumnFinder finder)
    {
        if (finder.Options.Columns is not null)
        {
            return GuessFromRange(finder);
        }

        Layout[] fitting = LayoutRules.Fitting(finder);
        return fitting.Length switch
        {
            0 => throw NoLayout(finder),
            1 => fitting[0],
            _ => throw SeveralLayouts(finder.Header, fitting),
        };
    }

    /// <summary>A range of columns holds pairs if it all falls into them, milestones if it has dates, and steps if it has names.</summary>
    private static Layout GuessFromRange(ColumnFinder finder)
    {
        Column[] range = SubjectLayout.RangeOf(finder);
        int pairs = PairFinder.Evident(finder, range).Length;
        if (pairs > 0 && 2 * pairs == TimeRoles.WithoutTimesOfDay(finder, range).Length)
        {
            return Layout.Pairs;
        }

        IEnumerable<string> distinct = range.SelectMany(finder.Header.Values).Distinct();
        string[] cells = [.. distinct.Where(cell => !MissingCells.IsMissing(cell))];
        if (Array.Exists(cells, DateText.LooksLikeDate))
        {
            return Layout.Milestones;
        }

        if (cells.Length > 0 && Array.TrueForAll(cells, NumberText.LooksLikeNumber))
        {
            throw new SojournException(
                ErrorCode.AmbiguousLayout,
                $"the numbers in {Option.Columns} may be states or times. "
                    + $"Say which with {Option.Layout.Set(Layout.Wide)} or {Option.Layout.Set(Layout.Milestones)}."
            );
        }

        return Layout.Wide;
    }

    private static SojournException SeveralLayouts(Header header, Layout[] fitting)
    {
        Message choices = Message.Join(" or ", fitting.Select(Message (layout) => $"{Option.Layout.Set(layout)}"));
        return new SojournException(
            ErrorCode.AmbiguousLayout,
            $"the header fits more than one layout. {header.Listing} Say which with {choices}."
        );
    }

    private static SojournException NoLayout(ColumnFinder finder)
    {
        string lacking = finder.Has(Role.State) || finder.Has(Role.From) ? "the time" : "the state";
        string layouts = string.Join(", ", EnumNames.All<Layout>());
        return new SojournException(
            ErrorCode.MissingColumn,
            $"no column was found for {lacking}. {finder.Header.Listing} "
                + $"Name them with {Option.Id}, {Option.Time} and {Option.State}, or say what a row is with {Option.Layout} ({layouts}). "
                + $"If a row is a whole subject, with a column per step or per state, give {Option.Columns:FIRST:LAST}. "
                + $"For survival data, name what ends each row with {Option.Event}."
        );
    }
}
