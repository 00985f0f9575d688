using System.Text;
using Sojourn.Data;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Rows from a caller's own objects.</summary>
internal sealed class MemoryRows<T>(
    IReadOnlyList<T> items,
    TimeKind times,
    Func<T, string?> idOf,
    Func<T, RowSink, HistoryRow> convert,
    CancellationToken cancellation
) : IRowSource
{
    public TimeKind Times => times;

    public Profiles Profiles { get; init; } = Profiles.None;

    public string Describe(long place) => place == 0 ? "the input" : $"item {Words.Number(place)}";

    public void Read(RowSink sink)
    {
        for (int i = 0; i < items.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            HistoryRow row;
            try
            {
                row = convert(items[i], sink);
            }
            catch (SojournException error)
            {
                throw error.At(Describe(i + 1));
            }

            row.Place = i + 1;
            if (!sink.Add(row, Encoding.UTF8.GetBytes(idOf(items[i]) ?? "")))
            {
                return;
            }
        }
    }
}

internal static class MemoryRows
{
    /// <summary>No rows, of the same columns as some histories.</summary>
    public static IRowSource None(Profiles profiles) =>
        new MemoryRows<int>([], TimeKind.None, _ => null, (_, _) => default, CancellationToken.None) { Profiles = profiles };

    public static IRowSource OfEvents(IReadOnlyList<StateEvent> events, CancellationToken cancellation)
    {
        bool dated = events.Count > 0 && events[0].Time.IsDate;
        return new MemoryRows<StateEvent>(
            events,
            events.Count == 0 ? TimeKind.None
                : dated ? TimeKind.Date
                : TimeKind.Number,
            item => item.Subject,
            Convert,
            cancellation
        );

        HistoryRow Convert(StateEvent item, RowSink sink) =>
            item.Time.IsDate != dated || !(Math.Abs(item.Time.Value) < 1e200)
                ? throw new SojournException($"the time {item.Time} is not {(dated ? "a date, as the first one is" : "a finite number")}.")
                : new HistoryRow
                {
                    Kind = RowKind.Event,
                    Time = item.Time.Value,
                    State = sink.States.Intern(item.State),
                    Weight = 1,
                };
    }

    public static IRowSource OfSequence(IReadOnlyList<string?> states) =>
        new MemoryRows<string?>(
            states,
            TimeKind.None,
            _ => "",
            (state, sink) =>
                new HistoryRow
                {
                    Kind = RowKind.Step,
                    State = sink.States.Intern(state),
                    Weight = 1,
                },
            CancellationToken.None
        );

    public static IRowSource OfStays(IReadOnlyList<Stay> stays, double step) =>
        new MemoryRows<Stay>(
            stays,
            TimeKind.None,
            stay => stay.Subject,
            (stay, sink) =>
                stay.Steps < 0 || stay.Entry < 0
                    ? throw new SojournException("a stay's steps and entry cannot be negative.")
                    : new HistoryRow
                    {
                        Kind = stay.Subject is null ? RowKind.LoneStay : RowKind.Duration,
                        State = sink.States.Intern(stay.State),
                        Next = stay.Next is null ? HistoryRow.Open : sink.States.Intern(stay.Next),
                        End = stay.Steps * step,
                        Entry = stay.Entry * step,
                        UnknownStart = stay.UnknownStart,
                        Weight = 1,
                    },
            CancellationToken.None
        );
}
