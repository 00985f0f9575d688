using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>An error from a model or prior file carries its code and its place as data. Expected: read off each file.</summary>
public sealed class FileErrorTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("{\n\"states\": {", "invalid-json", 2L)]
    [InlineData("""{"states": {"up": {"precison": 1}}}""", "invalid-json", null)]
    [InlineData("""{"states": {"up": {"holding": {"family": "gamma"}}}}""", "invalid-prior", null)]
    [InlineData("""{"format": 99}""", "newer-format", null)]
    public void An_error_in_reading_names_the_file_and_any_line(string json, string code, long? line)
    {
        string path = scratch.Write("broken.json", json);

        SojournException error = Assert.Throws<SojournException>(() => ModelFile.Load(path));

        Assert.Equal(code, error.Code);
        Assert.Equal(path, error.Place.File);
        Assert.Equal(line, error.Place.Line);
    }

    [Fact]
    public void An_error_in_saving_names_the_file()
    {
        SemiMarkovModel model = ModelFile.Load(Files.Case("tiny.csv"));
        string path = Path.Combine(scratch["absent"], "model.json");

        SojournException error = Assert.Throws<SojournException>(() => ModelFile.Save(model, path));

        Assert.Equal("unwritable-file", error.Code);
        Assert.Equal(path, error.Place.File);
    }

    public void Dispose() => scratch.Dispose();
}
