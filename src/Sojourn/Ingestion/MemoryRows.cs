using System.Text;
using Sojourn.Data;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Rows from a list of a caller's own objects. The line of each is its position in the list, from 1.</summary>
internal abstract class MemoryRows<TItem>(IReadOnlyList<TItem> items, CancellationToken cancellation) : IRowSource
{
    private const int ItemsPerReport = 1 << 14;

    public virtual TimeKind Times => TimeKind.None;

    public InputPlace Place => new("the input");

    public Profiles Profiles { get; init; } = Profiles.None;

    public IProgress<double>? Progress { get; init; }

    public HistoryOptions Remember(HistoryOptions options) => options with { Progress = null };

    public InputPlace Describe(RowPlace place) => new($"item {Words.Number(place.Line)}") { Line = place.Line };

    public void Read(RowSink sink)
    {
        for (int index = 0; index < items.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (index % ItemsPerReport == 0)
            {
                Progress?.Report((double)index / items.Count);
            }

            TItem item = items[index];
            var place = new RowPlace(table: 0, line: index + 1);
            HistoryRow row;
            try
            {
                row = ToRow(item, sink.States);
                row.Profile = Profiles.Any ? sink.Profiles.Intern(ProfileOf(item)) : 0;
                row.TrackedValues = TrackedValuesOf(item) is string values ? sink.TrackedValues.Intern(values) : 0;
            }
            catch (SojournException error)
            {
                InputPlace line = Describe(place);
                SojournException placed = error.At(SubjectOf(item) is { Length: > 0 } id ? line.WithSubject(id) : line);
                if (!sink.BadRows.Tolerates(placed))
                {
                    throw placed;
                }

                sink.BadRows.AddFault(placed, place);
                continue;
            }

            row.Place = place;
            if (!sink.Add(row, Encoding.UTF8.GetBytes(SubjectOf(item) ?? "")))
            {
                return;
            }
        }

        Progress?.Report(1);
    }

    protected abstract string? SubjectOf(TItem item);

    protected abstract HistoryRow ToRow(TItem item, StateNames states);

    /// <summary>The item's group and covariates, in the form of <see cref="Profiles.Texts"/>.</summary>
    protected virtual string ProfileOf(TItem item) => "";

    /// <summary>The item's values of the tracked columns in the same form, or null where none is tracked.</summary>
    protected virtual string? TrackedValuesOf(TItem item) => null;
}
