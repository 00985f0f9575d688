using Sojourn.Cli;
using Sojourn.Cli.Output;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Progress and cancellation. A share of work lies in [0, 1] and ends at 1, and watching a fit must not change it.</summary>
public sealed class ProgressTests
{
    public static TheoryData<string> Kinds => ["urns", "covariates", "groups", "hidden"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_fit_reports_rising_shares_up_to_one(string kind)
    {
        var shares = new List<double>();

        Fit(kind, new Watcher(shares.Add));

        Assert.Equal(shares.Order(), shares);
        Assert.InRange(shares[0], 0, 0.1);
        Assert.Contains(shares, share => share is > 0.1 and < 0.9);
        Assert.Equal(1, shares[^1]);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Progress_is_no_part_of_the_model(string kind)
    {
        SemiMarkovModel watched = Fit(kind, new Watcher(_ => { }));

        Assert.Null(watched.Options.Progress);
        Assert.Equal(Saved(Fit(kind, progress: null)), Saved(watched));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_fit_stops_when_it_is_cancelled_under_way(string kind)
    {
        using var cancel = new CancellationTokenSource();
        var watcher = new Watcher(share =>
        {
            if (share > 0)
            {
                cancel.Cancel();
            }
        });

        Assert.ThrowsAny<OperationCanceledException>(() => Fit(kind, watcher, cancel.Token));
    }

    [Fact]
    public void Reading_events_reports_progress_and_does_not_keep_the_receiver()
    {
        var shares = new List<double>();
        var options = new HistoryOptions { Step = 1, Progress = new Watcher(shares.Add) };

        Histories histories = Histories.FromEvents([new("a", 0, "up"), new("a", 3, "down")], options);
        histories.Append([new("a", 5, "up")]);

        Assert.Equal([0, 1], shares);
    }

    [Fact]
    public void Reading_a_stream_can_be_cancelled()
    {
        using var stream = new MemoryStream(SampleFormats.Csv);

        Assert.ThrowsAny<OperationCanceledException>(() => HistoryReader.FromStream(stream, cancellation: new(canceled: true)));
        Assert.Equal(0, stream.Position);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_command_shows_a_slow_fit_only_on_a_screen(bool isScreen)
    {
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error, new HastyClock()) { ErrorIsScreen = isScreen };

        App.Run(["fit", Files.Example("patients.csv"), "--covariates", "age"], terminal);

        Assert.Equal(isScreen, error.ToString().Contains("\rFitting 100%", StringComparison.Ordinal));
    }

    private static SemiMarkovModel Fit(string kind, IProgress<double> progress, CancellationToken cancellation = default)
    {
        // On one thread, the order of the reports is certain.
        if (kind == "hidden")
        {
            Series series = SeriesReader.FromFile(Files.Example("sensor.csv"), new() { Observe = ["vibration"] }, cancellation);
            return SemiMarkovModel.FitHidden(series, new() { States = 2, Sweeps = 30, Threads = 1, Progress = progress }, cancellation);
        }

        var reading = new ReadOptions { Covariates = kind == "covariates" ? ["age"] : [], By = kind == "groups" ? "sex" : null };
        return ModelFile.Fit([Files.Example("patients.csv")], reading, new() { Threads = 1, Progress = progress }, cancellation);
    }

    private static byte[] Saved(SemiMarkovModel model)
    {
        using var stream = new MemoryStream();
        ModelFile.Save(model, stream);
        return stream.ToArray();
    }

    private sealed class Watcher(Action<double> see) : IProgress<double>
    {
        public void Report(double value) => see(value);
    }

    /// <summary>A minute passes each time that it is read.</summary>
    private sealed class HastyClock : TimeProvider
    {
        private long minutes;

        public override long GetTimestamp() => Interlocked.Increment(ref minutes) * 60 * TimestampFrequency;
    }
}
