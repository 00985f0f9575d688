using System.Runtime.InteropServices;
using System.Text;
using Sojourn.Diagnostics;

namespace Sojourn.Time;

/// <summary>
/// Converts the local times of one source to UTC. Where the clocks go back, each subject's times are taken to be from before the change
/// until they run back, and from after it from then on. Only rows with a time in such an hour are kept.
/// </summary>
internal sealed class ClockChanges(Zone zone)
{
    private const double SecondsPerHour = 3600;

    /// <summary>By subject and by the number of the week, which no two changes share.</summary>
    private readonly Dictionary<(string Subject, long Week), List<Row>> repeatedRows = [];

    /// <summary>The times that are from after the change, each by its line and its place in the row.</summary>
    private readonly HashSet<(long Line, int Place)> secondTimes = [];

    private readonly List<byte> lastSubject = [];
    private double lastTime = double.NaN;

    // Rises less falls from one row to the next: among all rows, and where both are of one subject.
    private long trend;
    private long trendWithinSubjects;

    private bool anyTimeIsLocal;
    private Sighting? firstSkipped;
    private Sighting? firstSettled;
    private Sighting? firstUnsettled;

    /// <summary>Takes the next row of the source.</summary>
    /// <param name="line">Its line.</param>
    /// <param name="subject">Its subject's id.</param>
    /// <param name="times">Its local times in the order in which they follow one another, with NaN for any that it lacks.</param>
    public void AddRow(long line, ReadOnlySpan<byte> subject, ReadOnlySpan<double> times)
    {
        double[]? repeated = null;
        double anyRepeated = double.NaN;
        for (int place = 0; place < times.Length; place++)
        {
            if (double.IsFinite(times[place]) && zone.Resolve(times[place]).IsRepeated)
            {
                repeated ??= [.. Enumerable.Repeat(double.NaN, times.Length)];
                repeated[place] = times[place];
                anyRepeated = times[place];
            }
        }

        if (repeated is not null)
        {
            (string, long) key = (Encoding.UTF8.GetString(subject), (long)Math.Floor(anyRepeated / (7 * Moment.SecondsPerDay)));
            repeatedRows.TryAdd(key, []);
            repeatedRows[key].Add(new Row(line, repeated));
        }

        AddToTrend(subject, times[0]);
    }

    /// <summary>Decides the repeated times, once all rows have been added.</summary>
    public void Settle()
    {
        bool isNewestFirst = trendWithinSubjects == 0 ? trend < 0 : trendWithinSubjects < 0;
        foreach (List<Row> rows in repeatedRows.Values)
        {
            var first = new Sighting(rows[0].Line, rows[0].Times.First(double.IsFinite));
            if (isNewestFirst)
            {
                rows.Reverse();
            }

            if (TrySettle(rows))
            {
                firstSettled ??= first;
                continue;
            }

            // The order of these rows tells nothing, but a row's own times must still follow one another.
            firstUnsettled ??= first;
            foreach (Row row in rows)
            {
                TrySettle([row]);
            }
        }

        repeatedRows.Clear();
    }

    /// <param name="time">The local time.</param>
    /// <param name="line">The line of its row.</param>
    /// <param name="place">Its place among the row's times.</param>
    public double ToUtc(LocalTime time, long line, int place)
    {
        anyTimeIsLocal = true;

        // A date alone means the start of its day, wherever that falls.
        if (time.IsSkipped && time.Local % Moment.SecondsPerDay != 0)
        {
            firstSkipped ??= new Sighting(line, time.Local);
        }

        return time.IsRepeated && secondTimes.Contains((line, place)) ? time.Second : time.First;
    }

    /// <param name="describe">Gives the place of a line.</param>
    public IEnumerable<Note> Notes(Func<long, InputPlace> describe)
    {
        Note NoteOn(Sighting sighting, string finding, bool isWarning)
        {
            InputPlace place = describe(sighting.Line);
            var time = new Moment(sighting.Local, isDate: true);
            return new Note(NoteCode.ClockChange, $"The time {time} at {place} {finding}", isWarning) { Place = place };
        }

        if (anyTimeIsLocal)
        {
            yield return new Note(NoteCode.TimeZone, $"Took times without an offset to be in {zone.Name}.");
        }

        if (firstSkipped is Sighting skipped)
        {
            string finding = $"does not exist in {zone.Name}, where the clocks went forward. Such times were moved forward by as much.";
            yield return NoteOn(skipped, finding + " Is the zone right?", isWarning: true);
        }

        if (firstSettled is Sighting settled)
        {
            string finding = "occurs twice, as the clocks went back. Such times were read so that each subject's rows stay in order.";
            yield return NoteOn(settled, finding, isWarning: false);
        }

        if (firstUnsettled is Sighting unsettled && unsettled.Local % Moment.SecondsPerDay != 0)
        {
            string finding = "occurs twice, as the clocks went back, and the order of the rows does not tell which is meant.";
            yield return NoteOn(unsettled, finding + " The earlier was taken. An offset such as +01:00 would settle it.", isWarning: true);
        }
    }

    private void AddToTrend(ReadOnlySpan<byte> subject, double time)
    {
        if (!double.IsFinite(time))
        {
            return;
        }

        bool isSameSubject = subject.SequenceEqual(CollectionsMarshal.AsSpan(lastSubject));
        if (double.IsFinite(lastTime) && !zone.MayRunBack(lastTime, time))
        {
            int direction = Math.Sign(time - lastTime);
            trend += direction;
            trendWithinSubjects += isSameSubject ? direction : 0;
        }

        lastTime = time;
        lastSubject.Clear();
        lastSubject.AddRange(subject);
    }

    /// <summary>Finds where the rows' times run back. It changes nothing, and is false, unless they do so exactly once.</summary>
    private bool TrySettle(List<Row> rows)
    {
        // An hourly log shows the change only by giving the same full hour twice.
        if (rows is [{ Times: [double hour] }, { Times: [double again] } second] && hour == again && IsHourOfNight(hour))
        {
            secondTimes.Add((second.Line, 0));
            return true;
        }

        var seconds = new List<(long Line, int Place)>();
        var position = new Position(double.NegativeInfinity, Falls: 0);
        Position beforeRow = position;
        double[] previous = [];
        foreach (Row row in rows)
        {
            // Rows for the same interval, as in the mstate layout, are read alike.
            beforeRow = row.Times.SequenceEqual(previous) ? beforeRow : position;
            position = beforeRow;
            previous = row.Times;
            foreach ((int place, double time) in row.Times.Index().Where(entry => double.IsFinite(entry.Item)))
            {
                position = new Position(time, time < position.Time ? position.Falls + 1 : position.Falls);
                if (position.Falls > 0)
                {
                    seconds.Add((row.Line, place));
                }
            }
        }

        if (position.Falls == 1)
        {
            secondTimes.UnionWith(seconds);
        }

        return position.Falls == 1;
    }

    /// <summary>Midnight does not count, for two rows with the same date alone are a tie.</summary>
    private static bool IsHourOfNight(double time) => time % SecondsPerHour == 0 && time % Moment.SecondsPerDay != 0;

    /// <summary>A row's times that lie in a repeated hour, with NaN for its others.</summary>
    private readonly record struct Row(long Line, double[] Times);

    private readonly record struct Position(double Time, int Falls);

    private readonly record struct Sighting(long Line, double Local);
}
