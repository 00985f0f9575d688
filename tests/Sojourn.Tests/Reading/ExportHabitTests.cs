using Sojourn.Wording;

namespace Sojourn.Tests;

/// <summary>What databases, spreadsheets and statistics packages add to a table. The stays are worked out by hand from each one.</summary>
public sealed class ExportHabitTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("id,time,state\n--,----,-----\n1,0,a\n1,2,b\n\n(2 rows affected)\n")]
    [InlineData(" id | time | state \n----+------+-------\n  1 |    0 | a\n  1 |    2 | b\n(2 rows)\n")]
    [InlineData("| id | time | state |\n|---|--:|:---|\n| 1 | 0 | a |\n| 1 | 2 | b |\n")]
    public void A_rule_under_the_header_and_a_count_of_rows_are_not_data(string text) => ShowStays.Of(scratch, text).Are("1,a,2,b 1,b,0,");

    [Theory]
    [InlineData(@"\N")]
    [InlineData("<NA>")]
    [InlineData("#N/A")]
    [InlineData(".")]
    [InlineData("-")]
    public void A_mark_for_no_end_leaves_the_stay_open(string mark)
    {
        ShowStays.Of($"id,state,start,end 1,a,0,2 1,b,2,{mark}").Are("1,a,2,b 1,b,0,");
        ShowStays.Of($"id,state,start,end 1,a,2024-03-01,2024-03-03 1,b,2024-03-03,{mark}").Are("1,a,2,b 1,b,0,");
    }

    [Theory]
    [InlineData("2099-12-31")]
    [InlineData("2999-12-31T23:59:59")]
    [InlineData("4712-12-31")]
    public void A_far_date_for_no_end_leaves_the_stay_open(string end)
    {
        Tool run = ShowStays.Of($"id,state,start,end 1,a,2024-03-01,2024-03-03 1,b,2024-03-03,{end}", "--step 1d");

        run.Are("1,a,2,b 1,b,0,");
        Assert.Contains($"'{end}' as missing", run.Error);
    }

    [Theory]
    [InlineData("id,status,effective_date,end_date 1,a,2024-03-01,2024-03-03 1,b,2024-03-03,2024-03-06", "1d")]
    [InlineData("id,status,date,start_time,end_time 1,a,2024-03-01,23:00,01:00 1,b,2024-03-02,01:00,04:00", "1h")]
    public void A_start_and_an_end_that_are_named_like_times_need_no_flag(string table, string step) =>
        ShowStays.Of(table, "--step " + step).Are("1,a,2,b 1,b,3,");

    [Theory]
    [InlineData(@"\N")]
    [InlineData("<NA>")]
    public void A_mark_for_no_state_is_read_as_an_empty_cell_is(string mark) =>
        Assert.Equal(ShowStays.Of("id,time,state 1,0,a 1,2, 1,5,b").Output, ShowStays.Of($"id,time,state 1,0,a 1,2,{mark} 1,5,b").Output);

    [Theory]
    [InlineData("0")]
    [InlineData("2024-03-01")]
    public void A_faulty_end_is_refused_with_the_flag_for_ends(string time) =>
        ShowStays.Of($"id,state,start,end 1,a,{time},{time} 2,a,{time},soon").Fails(1, "'soon'", "with --end");

    [Theory]
    [InlineData("1.23457E+15", "rounded")]
    [InlineData("NA", "one subject")]
    public void An_id_that_several_subjects_may_share_brings_a_warning(string id, string words) =>
        ShowStays.Of($"id,time,state {id},0,a {id},2,b").Warns(words);

    [Fact]
    public void A_move_out_of_the_final_state_is_refused_with_its_own_flag()
    {
        Tool run = ShowStays.Of("id,time,state 1,0,a 1,2,done 1,4,a", "--finish done");

        run.Fails(1, "line 4", "--finish");
        Assert.DoesNotContain("--absorbing", run.Error);
    }

    /// <summary>By docs/priors.md, the value of "states" is an object.</summary>
    [Fact]
    public void A_faulty_prior_is_not_taken_for_a_table_of_one_row() =>
        Tool.Run("show", scratch.Write("prior.json", """{"states": "up"}""")).Fails(1, "at states", "expected an object");

    /// <summary>The units are those that docs/data.md lists, by their symbols or as words in the singular or the plural.</summary>
    [Theory]
    [InlineData("5ss")]
    [InlineData("5dayss")]
    public void A_unit_has_at_most_one_plural_ending(string text) => Assert.Throws<SojournException>(() => Duration.Parse(text));

    /// <summary>By the Unicode standard, an emoji takes two UTF-16 units. Here the limit of 80 falls between them.</summary>
    [Fact]
    public void Quoted_text_is_not_cut_within_a_character()
    {
        string start = new('a', 79);

        Assert.Equal($"'{start}…'", Words.Quote(start + "😀"));
    }

    public void Dispose() => scratch.Dispose();
}
