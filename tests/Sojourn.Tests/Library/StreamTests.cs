using System.IO.Pipelines;
using System.Text;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Saving, loading and reading by stream. Each is expected to give what the same bytes give in a file.</summary>
public sealed class StreamTests : IDisposable
{
    private static readonly SemiMarkovModel Patients = SemiMarkovModel.Fit(
        HistoryReader.FromFile(Files.Example("patients.csv"), new() { Covariates = ["age"] })
    );

    private readonly Scratch scratch = new();

    public static TheoryData<string> Formats => [.. SampleFormats.All.Keys];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_model_is_saved_as_in_a_file(bool withSubjects)
    {
        using var stream = new MemoryStream();

        ModelFile.Save(Patients, stream, withSubjects);

        Assert.Equal(SavedBytes(withSubjects), stream.ToArray());
        Assert.True(stream.CanWrite);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_model_is_saved_asynchronously_as_in_a_file(bool withSubjects)
    {
        using var bytes = new MemoryStream();
        using var stream = new AsyncOnlyStream(new BufferedStream(bytes));

        await ModelFile.SaveAsync(Patients, stream, withSubjects);

        Assert.Equal(SavedBytes(withSubjects), bytes.ToArray());
        Assert.False(stream.IsClosed);
    }

    [Fact]
    public void A_model_is_loaded_from_the_position_of_its_stream()
    {
        using var stream = new MemoryStream([.. "skipped"u8, .. SavedBytes()]) { Position = "skipped".Length };

        SemiMarkovModel loaded = ModelFile.Load(stream);

        Assert.Equal(ReachOf(ModelFile.Load(scratch["model.json"])), ReachOf(loaded));
        Assert.True(stream.CanRead);
    }

    [Fact]
    public async Task A_gzipped_model_is_loaded_asynchronously()
    {
        using var stream = new AsyncOnlyStream(new MemoryStream(Archives.Gzip(SavedBytes())));

        SemiMarkovModel loaded = await ModelFile.LoadAsync(stream);

        Assert.Equal(ReachOf(ModelFile.Load(scratch["model.json"])), ReachOf(loaded));
        Assert.False(stream.IsClosed);
    }

    /// <summary>Expected: what the JSON says.</summary>
    [Fact]
    public async Task A_prior_is_loaded_in_both_ways()
    {
        byte[] json = """{"states": {"up": {"next": {"down": 2}}, "down": {"absorbing": true}}}"""u8.ToArray();

        SemiMarkovPrior prior = PriorFile.Load(new MemoryStream(json));
        SemiMarkovPrior awaited = await PriorFile.LoadAsync(new AsyncOnlyStream(new MemoryStream(json)));

        Assert.Equal(2, prior.States["up"].Next["down"]);
        Assert.True(awaited.States["down"].Absorbing);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Histories_of_any_format_are_read_asynchronously(string format)
    {
        using var stream = new AsyncOnlyStream(new MemoryStream(SampleFormats.All[format]));

        Histories histories = await HistoryReader.FromStreamAsync(stream);

        Assert.Equal(SampleLog.Stays, histories.Stays);
        Assert.False(stream.IsClosed);
    }

    [Fact]
    public async Task A_series_is_read_in_both_ways()
    {
        string path = Files.Example("sensor.csv");
        var options = new ReadOptions { Observe = ["vibration"] };
        byte[] bytes = File.ReadAllBytes(path);
        DecodedRow[] expected = Decode(SeriesReader.FromFile(path, options));

        Series series = SeriesReader.FromStream(new MemoryStream(bytes), options);
        Series awaited = await SeriesReader.FromStreamAsync(new AsyncOnlyStream(new MemoryStream(bytes)), options);

        Assert.Equal(expected, Decode(series));
        Assert.Equal(expected, Decode(awaited));

        static DecodedRow[] Decode(Series series) => [.. SemiMarkovModel.FitHidden(series, new() { States = 2, Sweeps = 30 }).Decode()];
    }

    /// <summary>Expected: every subject stays up for 3 steps, and then goes down.</summary>
    [Fact]
    public async Task A_stream_too_long_for_memory_loses_no_row()
    {
        const int Subjects = 9_000;
        string padding = new('x', 1000);
        IEnumerable<string> rows = Enumerable.Range(0, Subjects).Select(id => $"{id},0,up,{padding}\n{id},3,down,\n");
        byte[] csv = Encoding.UTF8.GetBytes("id,time,state,remark\n" + string.Concat(rows));
        var options = new ReadOptions { Step = 1 };
        Assert.True(csv.Length > IO.Tables.ByteStore.UsualMemoryLimit);

        Histories histories = HistoryReader.FromStream(new MemoryStream(csv), options);
        Histories awaited = await HistoryReader.FromStreamAsync(new AsyncOnlyStream(new MemoryStream(csv)), options);

        var ended = new StayCount("up", 0, 3, "down", Subjects);
        Assert.Contains(ended, histories.Counts);
        Assert.Contains(ended, awaited.Counts);
    }

    [Fact]
    public async Task Waiting_for_a_stream_can_be_cancelled()
    {
        using var cancel = new CancellationTokenSource();
        Task<Histories> reading = HistoryReader.FromStreamAsync(new Pipe().Reader.AsStream(), cancellation: cancel.Token);

        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
    }

    [Fact]
    public async Task A_broken_connection_is_a_coded_error()
    {
        var pipe = new Pipe();
        await pipe.Writer.CompleteAsync(new IOException("The connection was reset."));

        SojournException error = await Assert.ThrowsAsync<SojournException>(() => ModelFile.LoadAsync(pipe.Reader.AsStream()));

        Assert.Equal("unreadable-file", error.Code);
    }

    [Fact]
    public async Task A_stream_that_cannot_be_written_is_a_coded_error()
    {
        var pipe = new Pipe();
        await pipe.Reader.CompleteAsync(new IOException("The connection was reset."));

        Task saving = ModelFile.SaveAsync(Patients, pipe.Writer.AsStream());

        Assert.Equal("unwritable-file", (await Assert.ThrowsAsync<SojournException>(() => saving)).Code);
    }

    public void Dispose() => scratch.Dispose();

    private static ReachRow[] ReachOf(SemiMarkovModel model) => [.. model.Given(("age", 70)).Reach(["home"], Start.From("ward"), 5)];

    private byte[] SavedBytes(bool withSubjects = true)
    {
        ModelFile.Save(Patients, scratch["model.json"], withSubjects);
        return File.ReadAllBytes(scratch["model.json"]);
    }
}
