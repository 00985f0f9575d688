using Sojourn.Cli;
using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>The library names an option as C# does, and the command gives the same message with the flag in its place.</summary>
public class FlagNamesTests
{
    private static readonly string Factory = Files.Case("factory.json");

    [Fact]
    public void Every_option_is_named_by_a_flag_that_some_command_has() =>
        Assert.All(Enum.GetValues<Option>(), option =>
        {
            string flag = FlagNames.Of(option);
            Assert.True(CommandEntry.AnyHasFlag(flag), $"No command has {flag}, which stands for {option}.");
        });

    [Fact]
    public void An_error_names_the_option_in_the_library_and_the_flag_in_the_command()
    {
        SemiMarkovModel model = ModelFile.Load(Factory);

        SojournException error = Assert.Throws<SojournException>(() => model.Forecast(Start.From("nowhere")));
        Tool run = Tool.Run("forecast", Factory, "--from", "nowhere");

        Assert.Equal("unknown-state", error.Code);
        Assert.Equal("Start.From", error.Option);
        Assert.StartsWith("`Start.From`: there is no state 'nowhere'.", error.Message);
        Assert.Equal($"error: {error.Message.Replace("`Start.From`", "--from")}\n", run.Error);
    }

    [Fact]
    public void A_note_names_the_option_in_the_library_and_the_flag_in_the_command()
    {
        SemiMarkovModel model = ModelFile.Load(Factory);

        Note note = model.Forecast(Start.From("1")).Notes.Single(note => note.Code == "horizon-chosen");
        Tool run = Tool.Succeeds("forecast", Factory, "--from", "1");

        Assert.Equal("horizon", note.Option);
        Assert.EndsWith(" `horizon` changes it.", note.Text);
        Assert.Contains($"note: {note.Text.Replace("`horizon`", "--horizon")}\n", run.Error);
    }
}
