using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>The library's errors and notes from reading carry their code, option and place as data. The header is line 1.</summary>
public sealed class ReadingDiagnosticTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string LogPath => scratch["log.csv"];

    [Fact]
    public void A_bad_cell_gives_its_file_line_and_subject_and_the_option_in_CSharp()
    {
        SojournException error = ErrorIn("id,time,state\na,0,up\nb,1,up\nb,soon,down\n");

        Assert.Equal("invalid-value", error.Code);
        Assert.Equal("ReadOptions.Time", error.Option);
        AssertPlace(error.Place, LogPath, line: 4, subject: "b");
        Assert.StartsWith($"{LogPath}, line 4, subject 'b': ", error.Message);
        Assert.Contains("name another column with `ReadOptions.Time`.", error.Message);
    }

    [Fact]
    public void A_contradiction_found_after_sorting_gives_the_line_in_the_file()
    {
        SojournException error = ErrorIn("id,state,start,end\na,down,2,6\nb,up,0,1\na,up,0,3\n");

        Assert.Equal("inconsistent-history", error.Code);
        Assert.Equal("ReadOptions.Id", error.Option);
        AssertPlace(error.Place, LogPath, line: 2, subject: "a");
    }

    [Fact]
    public void A_doubt_about_a_whole_column_gives_the_first_line_that_shows_it()
    {
        SojournException error = ErrorIn("id,date,state\na,01/01/2024,up\na,02/03/2024,down\n");

        Assert.Equal("ambiguous-value", error.Code);
        Assert.Equal("ReadOptions.DateFormat", error.Option);
        AssertPlace(error.Place, LogPath, line: 3);
    }

    [Fact]
    public void A_column_that_is_not_there_gives_only_the_file()
    {
        SojournException error = ErrorIn("id,time,state\na,0,up\n", new ReadOptions { State = "stage" });

        Assert.Equal("unknown-column", error.Code);
        Assert.Equal("ReadOptions.State", error.Option);
        AssertPlace(error.Place, LogPath);
    }

    [Fact]
    public void A_table_without_rows_gives_its_file()
    {
        SojournException error = ErrorIn("id,time,state\n");

        Assert.Equal("no-data", error.Code);
        Assert.Null(error.Option);
        AssertPlace(error.Place, LogPath);
    }

    [Fact]
    public void A_missing_file_gives_its_path_as_it_was_given_and_a_message_that_is_safe_to_print()
    {
        string path = scratch["two\nlines.csv"];

        var error = Assert.Throws<SojournException>(() => HistoryReader.FromFile(path));

        Assert.Equal("unreadable-file", error.Code);
        AssertPlace(error.Place, path);
        Assert.DoesNotContain('\n', error.Message);
    }

    [Fact]
    public void Among_several_files_the_one_at_fault_is_given()
    {
        string first = scratch.Write("first.csv", "id,time,state,w\na,0,up,1\n");
        string second = scratch.Write("second.csv", "id,time,state,w\nb,0,up,1\na,1,down,2\n");

        var error = Assert.Throws<SojournException>(() => HistoryReader.FromFiles([first, second], new ReadOptions { Weight = "w" }));

        Assert.Equal("ReadOptions.Weight", error.Option);
        AssertPlace(error.Place, second, line: 3, subject: "a");
    }

    [Fact]
    public void An_event_in_a_list_gives_its_position_and_no_file()
    {
        Histories earlier = Histories.FromEvents([new("a", 0, "up"), new("a", 5, "down")]);

        var error = Assert.Throws<SojournException>(() => earlier.Append([new("b", 0, "up"), new("a", 3, "up")]));

        Assert.Equal("inconsistent-history", error.Code);
        AssertPlace(error.Place, file: null, line: 2, subject: "a");
    }

    [Fact]
    public void A_note_about_one_line_gives_it()
    {
        Note note = NoteOn("Export of 3 May\nid,time,state\na,0,up\na,2,down\n", "header-row");

        AssertPlace(note.Place, LogPath, line: 2);
    }

    [Fact]
    public void A_note_about_a_table_gives_its_file_and_its_option()
    {
        Note note = NoteOn("id,date,state\na,20240228,up\na,20240301,down\n", "date-format");

        Assert.Equal("ReadOptions.DateFormat", note.Option);
        AssertPlace(note.Place, LogPath);
    }

    public void Dispose() => scratch.Dispose();

    private static void AssertPlace(InputPlace place, string file, long? line = null, string subject = null)
    {
        Assert.NotNull(place);
        Assert.Equal(file, place.File);
        Assert.Equal(line, place.Line);
        Assert.Equal(subject, place.Subject);
    }

    private Histories Read(string text, ReadOptions options) => HistoryReader.FromFile(scratch.Write("log.csv", text), options);

    private SojournException ErrorIn(string text, ReadOptions options = null) => Assert.Throws<SojournException>(() => Read(text, options));

    private Note NoteOn(string text, string code) => Assert.Single(Read(text, options: null).Notes, note => note.Code == code);
}
