using Sojourn.Data;
using Sojourn.Time;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Makes a series from rows.</summary>
internal static class SeriesAssembler
{
    /// <summary>Gathers the rows of a source, which gives one for each column in turn. Its value is in End or, if it is a name, in State.</summary>
    internal static Series Gather(IRowSource source, HistoryOptions options, string[] columns, bool named)
    {
        TimeGrid grid = HistoryAssembler.GridFor(source.Times, options.Step);
        var pass = new Pass(source, options, grid, double.NaN);
        var gatherer = new Gatherer(pass, columns.Length, named);
        RowSink.Drain(source, pass, gatherer, mayUseThread: false);
        string[] levels = NameOrder.Sort(Enumerable.Range(0, pass.States.Count).Select(pass.States.NameOf));
        int[] number = [.. Enumerable.Range(0, levels.Length).Select(state => Array.IndexOf(levels, pass.States.NameOf(state)))];
        Track[] tracks =
        [
            .. gatherer
                .Subjects.Select(
                    (rows, subject) =>
                    {
                        int[] order =
                        [
                            .. Enumerable
                                .Range(0, rows.Times.Count)
                                .Where(row => rows.Times[row] <= pass.Until)
                                .OrderBy(row => rows.Times[row]),
                        ];
                        IEnumerable<double> values = order.SelectMany(row => rows.Values.GetRange(row * columns.Length, columns.Length));
                        return new Track(
                            pass.Subjects[subject],
                            [.. order.Select(row => rows.Times[row])],
                            [.. values.Select(value => named && !double.IsNaN(value) ? number[(int)value] : value)]
                        );
                    }
                )
                .Where(track => track.Times.Length > 0),
        ];
        int late = gatherer.Subjects.Sum(rows => rows.Times.Count) - tracks.Sum(track => track.Times.Length);
        var series = new Series(columns, named ? levels : null, tracks, source.Times, source.Remember(options) with { Until = null })
        {
            Notes =
            [
                .. source.Notes,
                .. pass.States.Notes(),
                .. late > 0 ? [new Note($"Left out {Words.Count(late, "row")} after --until {options.Until}.")] : (Note[])[],
            ],
        };
        return columns.Where((_, column) => series.Known(column).Length == 0).FirstOrDefault() is string empty
            ? throw new SojournException($"{source.Describe(0)}: no row has a value of {Words.Quote(empty)}. Is it the right column?")
            : series;
    }

    private sealed class Gatherer(Pass pass, int width, bool named) : RowTaker
    {
        public List<(List<double> Times, List<double> Values)> Subjects { get; } = [];

        public override bool Add(in HistoryRow row)
        {
            if (row.Kind > RowKind.Step)
            {
                throw pass.Error(
                    row.Place,
                    row.Subject,
                    "--panel needs a row for each visit, with its time and the state seen, and these rows are moves or stays. Give the events layout."
                );
            }

            while (Subjects.Count <= row.Subject)
            {
                Subjects.Add(([], []));
            }

            (List<double> times, List<double> values) = Subjects[row.Subject];
            if (values.Count % width == 0)
            {
                times.Add(row.Kind == RowKind.Step ? times.Count * pass.Grid.Step.Value : row.Time);
            }

            values.Add(
                !named ? row.End
                : row.State < 0 ? double.NaN
                : row.State
            );
            return true;
        }
    }
}
