using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Rows that end in an event or in censoring. The stays are worked out by hand from each table.</summary>
public sealed class SurvivalRowTests : IDisposable
{
    private static readonly ReadOptions TimeAndStatus = new() { Duration = "time", Event = "status" };

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("time,dead 3,TRUE 4,FALSE", "--duration time --event dead")]
    [InlineData("time,dead 3,yes 4,no", "--time time --event dead")]
    [InlineData("futime,fustat 3,1.0 4,0.0", "--duration futime --event fustat")]
    [InlineData("time,status 3,1 4,0", "--event status")]
    [InlineData("time,cens 3,0 4,1", "--event cens --censored 1")]
    [InlineData("time,status 03:00:00,1 04:00:00,0", "--duration time --event status --step 1h")]
    [InlineData(
        "start_date,start_time,end_date,end_time,e 2024-01-01,22:00,2024-01-02,01:00,1 2024-01-01,08:00,2024-01-01,12:00,0",
        "--event e --step 1h"
    )]
    [InlineData("start,stop,status 0,3,1 0,4,0", "--event status")]
    [InlineData("state,time,_st,_d,_t,_t0 TX,3,1,1,3,0 TX,.,0,,, NY,4,1,0,4,0", "")]
    [InlineData("id,start,stop,event 2,1,4,0 1,2,3,1 2,0,1,0 1,0,2,0", "--event event")]
    public void A_yes_leads_from_at_risk_to_event(string table, string flags) =>
        ShowStays.Of(table, flags).Are("1,at-risk,3,event 1,event,0, 2,at-risk,4,");

    [Fact]
    public void Without_a_state_a_subject_is_where_its_last_event_led() =>
        ShowStays.Of("id,tstart,tstop,event 1,0,4,ill 1,4,6,censor 1,6,9,dead").Are("1,at-risk,4,ill 1,ill,5,dead 1,dead,0,");

    [Fact]
    public void Recurrent_events_lead_to_numbered_states()
    {
        Tool run = ShowStays.Of("id,start,stop,event 1,0,4,1 1,4,6,1 1,6,9,1 1,9,14,0", "--event event");

        run.Are("1,at-risk,4,event 1,event,2,event-2 1,event-2,3,event-3 1,event-3,5,");
        run.Warns("--state");
    }

    [Fact]
    public void An_event_that_comes_after_its_later_rows_is_refused() =>
        ShowStays.Of("id,start,stop,event 1,4,6,0 1,0,4,1", "--event event").Fails(1, "line 3", "Sort", "--state");

    [Fact]
    public void A_time_that_may_be_cumulative_is_refused() =>
        ShowStays.Of("id,time,status 1,4,1 1,6,1", "--event status").Fails(1, "--duration", "--start");

    [Theory]
    [InlineData("id,start,stop,event 1,0,5,1 2,0,2,0", "", "--event")]
    [InlineData("id,start,stop,status 1,0,5,1 2,0,2,0 2,2,4,1", "", "--event")]
    [InlineData("id,tstart,tstop,event 1,0,5,ill 1,5,7,dead", "", "--event")]
    [InlineData("time,status 30,1 45,0 12,1", "", "--event")]
    [InlineData("time,status 3,1 4,2", "--event status", "--censored")]
    [InlineData("time,status 3,dead 4,alive", "--event status", "--censored")]
    [InlineData("time,censored 3,1 4,0", "--event censored", "--censored")]
    [InlineData("id,start,stop,event 1,2,5,1", "--event event", "--entry")]
    public void A_doubtful_reading_brings_a_warning_with_its_cure(string table, string flags, string cure) =>
        ShowStays.Of(table, flags).Warns(cure);

    [Theory]
    [InlineData("id,_t0,_t,_d 1,2,5,1", "")]
    [InlineData("id,start,stop,event 1,2,5,1", "--event event --entry start")]
    [InlineData("id,entry,time,event 1,2,5,1", "--event event --duration time")]
    public void A_delayed_entry_is_an_age_in_a_stay_that_began_at_zero(string table, string flags)
    {
        string path = scratch.Write("late.csv", ShowStays.Text(table));

        Tool run = Tool.Succeeds(["show", path, "--table", "counts", "--format", "csv", .. ShowStays.Split(flags)]);

        Assert.Contains("at-risk,2,5,event,1", run.Lines);
    }

    [Fact]
    public void A_stray_word_among_codes_is_the_fault_of_its_row() =>
        ShowStays.Of("time,status 3,1 9,oops 4,0", "--event status --bad-rows skip").Are("1,at-risk,3,event 1,event,0, 3,at-risk,4,");

    [Fact]
    public void Subjects_are_numbered_on_across_files_and_after_saved_ones()
    {
        string[] paths = [scratch.Write("a.csv", "time,status\n3,1\n4,0\n"), scratch.Write("b.csv", "time,status\n5,1\n")];
        Histories earlier = HistoryReader.FromFiles(paths, TimeAndStatus);

        Histories all = HistoryReader.FromFiles([scratch.Write("c.csv", "time,status\n6,0\n")], continuing: earlier);

        Assert.Equal(["1", "2", "3", "4"], all.OpenStays.Select(stay => stay.Subject).Order());
    }

    [Fact]
    public void A_code_in_one_file_makes_one_a_code_in_all()
    {
        string[] paths = [scratch.Write("a.csv", "time,status\n3,1\n4,0\n"), scratch.Write("b.csv", "time,status\n5,1\n5,2\n")];

        Assert.Equal(["1", "2", "at-risk"], HistoryReader.FromFiles(paths, TimeAndStatus).States.Order());
    }

    [Fact]
    public void A_saved_subject_goes_on_from_its_saved_state()
    {
        Histories earlier = HistoryReader.FromFile(scratch.Write("a.csv", "id,start,stop,event\n1,0,4,ill\n2,0,1,censor\n"));
        string later = scratch.Write("b.csv", "id,start,stop,event\n1,4,9,dead\n");

        Histories all = HistoryReader.FromFiles([later], continuing: earlier);

        Assert.Contains(all.Counts, count => count is { State: "ill", Steps: 5, Next: "dead" });
    }

    /// <summary>The Stanford heart transplant study had 103 patients, of whom 75 died.</summary>
    [Fact]
    public void The_heart_data_have_their_known_subjects_and_events()
    {
        Histories heart = HistoryReader.FromFile(Files.Shared("data/heart-counting.csv"), new ReadOptions { Event = "event" });

        Assert.Equal(103, heart.SubjectCount);
        Assert.Equal(75, heart.Stays.Count(stay => stay.Next == "event"));
    }

    [Theory]
    [InlineData("start,days,died 0,3,1 0,4,0", "--start start --duration days")]
    [InlineData("start,days,died 2024-02-28,3,1 2024-03-05,4,0", "--start start --duration days")]
    [InlineData("start,duration,died 2024-02-28,72:00:00,1 2024-03-05,96:00:00,0", "--start start --step 1d")]
    public void A_row_may_give_its_start_and_its_length(string table, string flags) =>
        ShowStays.Of(table, "--event died " + flags).Are("1,at-risk,3,event 1,event,0, 2,at-risk,4,");

    [Theory]
    [InlineData("")]
    [InlineData("--event e")]
    public void An_end_and_a_length_cannot_both_be_named(string flags) =>
        ShowStays.Of("id,state,start,end,d,e 1,a,0,3,3,1", "--duration d --end end " + flags).Fails(1, "--end and --duration");

    [Fact]
    public void Times_and_statuses_that_are_taken_for_a_log_are_refused_with_the_flags() =>
        ShowStays.Of("inst,time,status 3,306,2 3,455,2 5,210,1 5,883,2").Fails(1, "--duration and --event");

    /// <summary>The two shards hold two rows and one, and a further row follows them.</summary>
    [Fact]
    public void Models_of_rows_without_ids_are_merged_as_different_subjects()
    {
        string[] flags = ["--duration", "time", "--event", "status", "--step", "1"];
        Tool.Succeeds(["fit", scratch.Write("a.csv", "time,status\n3,1\n4,0\n"), "-o", scratch["a.json"], .. flags]);
        Tool.Succeeds(["fit", scratch.Write("b.csv", "time,status\n7,1\n"), "-o", scratch["b.json"], .. flags]);
        string later = scratch.Write("c.csv", "time,status\n9,0\n");

        Tool.Run("fit", scratch["a.json"], scratch["b.json"], later, "-o", scratch["all.json"]).Warns("other subjects");

        Assert.Equal(["1", "2", "3", "4"], ModelFile.Load(scratch["all.json"]).Data.Subjects.Select(subject => subject.Id));
    }

    [Fact]
    public void Ids_that_are_numbers_still_cannot_be_in_two_models()
    {
        Histories numbered = HistoryReader.FromFile(scratch.Write("a.csv", "time,status\n3,1\n"), TimeAndStatus);
        Histories named = HistoryReader.FromFile(scratch.Write("b.csv", "id,time,status\n1,3,1\n"), TimeAndStatus);

        Assert.Equal("duplicate-input", Assert.Throws<SojournException>(() => Histories.Merge(numbered, named)).Code);
    }

    public void Dispose() => scratch.Dispose();
}
