using System.Text.RegularExpressions;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Tests;

/// <summary>Errors and notes as a C# caller gets them. Expected values: docs/messages.md.</summary>
public partial class MessageTests
{
    private static readonly Histories TwoStates = Histories.FromEvents([new("a", 0, "up"), new("a", 4, "down"), new("a", 6, "up")]);

    [Fact]
    public void An_error_has_a_code_and_names_its_option_in_csharp()
    {
        SojournException error = Assert.Throws<SojournException>(() => SemiMarkovModel.Fit(TwoStates, new() { Absorbing = ["gone"] }));

        Assert.Equal("unknown-state", error.Code);
        Assert.Equal("FitOptions.Absorbing", error.Option);
        Assert.StartsWith("`FitOptions.Absorbing`: there is no state 'gone'.", error.Message);
    }

    [Fact]
    public void An_error_about_a_subject_has_it_as_data()
    {
        SojournException error = Assert.Throws<SojournException>(() => SemiMarkovModel.Fit(TwoStates).Census(asOf: 1));

        Assert.Equal("asOf", error.Option);
        Assert.Equal("a", error.Place.Subject);
    }

    [Fact]
    public void A_forbidden_transition_is_placed_at_its_first_row()
    {
        SojournException error = Assert.Throws<SojournException>(() => SemiMarkovModel.Fit(TwoStates, new() { Absorbing = ["down"] }));

        Assert.Equal("forbidden-transition", error.Code);
        Assert.Equal((3, "a"), (error.Place.Line, error.Place.Subject));
    }

    [Fact]
    public void A_note_has_a_code_and_an_option()
    {
        Note note = Assert.Single(TwoStates.Notes, note => note.Code == "step-chosen");

        Assert.Equal("HistoryOptions.Step", note.Option);
        Assert.EndsWith("`HistoryOptions.Step` changes it.", note.Text);
    }

    /// <summary>As in release 1.0, where a note was its text and nothing more.</summary>
    [Fact]
    public void A_note_equals_a_callers_own_with_the_same_text()
    {
        Note note = TwoStates.Notes[0];
        var own = new Note(note.Text, note.IsWarning);

        Assert.Equal(note, own);
        Assert.Null(own.Code);
        Assert.Equal("note: Other.", (note with { Text = "Other." }).ToString());
    }

    [Fact]
    public void A_message_keeps_its_options_inside_another()
    {
        Message cure = $"Add {Option.Allow:FROM:TO} or {Option.Exits.Set(ExitModel.Auto)}.";
        Message whole = $"{1.5} is wrong. {cure}";

        Assert.Equal("1.5 is wrong. Add `FitOptions.Allow` or `FitOptions.Exits = ExitModel.Auto`.", whole.ToString());
        Assert.Equal("1.5 is wrong. Add <FROM:TO> or <>.", whole.Render(mention => $"<{mention.Placeholder}>"));
    }

    [Fact]
    public void Every_options_name_is_a_public_member_or_parameter()
    {
        string[] packages = ["Sojourn", "Sojourn.IO"];
        string api = string.Concat(
            packages
                .SelectMany(package => Directory.GetFiles(Path.Combine(Files.Root, "src", package), "PublicAPI.*.txt"))
                .Select(File.ReadAllText)
        );

        Assert.All(Enum.GetValues<Option>(), option => Assert.Matches($@"[. ]{Regex.Escape(OptionNames.InCSharp(option))}\b", api));
    }

    /// <summary>The page is the record of the released codes, so renaming one in the source fails here.</summary>
    [Fact]
    public void The_manual_lists_exactly_the_codes()
    {
        string page = File.ReadAllText(Path.Combine(Files.Root, "docs", "messages.md"));
        IEnumerable<string> listed = CodeRow().Matches(page).Select(row => row.Groups["code"].Value);

        Assert.Equal([.. EnumNames.All<ErrorCode>(), .. EnumNames.All<NoteCode>()], listed);
    }

    [GeneratedRegex(@"^\| `(?<code>[a-z-]+)` \|", RegexOptions.Multiline)]
    private static partial Regex CodeRow();
}
