namespace Sojourn.IO.Layouts;

/// <summary>What a column can be for: the flag that names it, and the names by which it is otherwise found.</summary>
/// <param name="Flag">The flag, without its dashes.</param>
/// <param name="Given">The user's choice.</param>
/// <param name="Tiers">Names in lower case without punctuation, the surest first. One that starts with * is a last word.</param>
internal sealed record Role(string Flag, Func<ReadOptions, string?> Given, params string[] Tiers)
{
    public static readonly Role Id = new(
        "id",
        options => options.Id,
        "id",
        "subjectid caseid caseconceptname patientid loanid ticketid machineid assetid unitid deviceid customerid",
        "subject case patient ptnum loan ticket machine asset unit device pump vehicle customer person account user entity issue key pid path",
        "*id"
    );

    public static readonly Role Time = new(
        "time",
        options => options.Time,
        "time timestamp timetimestamp datetime",
        "date",
        "t ts when period day days week weeks month months year years hour hours step eventtime changedat",
        "*time *timestamp *date *at *day *month *period"
    );

    public static readonly Role State = new(
        "state",
        options => options.State,
        "state",
        "status conceptname",
        "activity stage condition phase grade rating mode",
        "*state *status *stage",
        "event"
    );

    public static readonly Role From = new(
        "from-column",
        options => options.FromColumn,
        "from fromstate statefrom fromstatus oldstate oldstatus previousstate previousstatus prevstate stateh"
    );

    public static readonly Role To = new("to-column", options => options.ToColumn, "to tostate stateto tostatus newstate newstatus statej");

    public static readonly Role Start = new(
        "start",
        options => options.Start,
        "start tstart",
        "begin starttime startdate startts startedat begintime begindate since validfrom datefrom fromdate entered enteredat"
    );

    public static readonly Role End = new(
        "end",
        options => options.End,
        "end tstop stop",
        "exit endtime enddate endts endedat stoptime stopdate until validto dateto todate exited exitedat"
    );

    public static readonly Role Duration = new(
        "duration",
        options => options.Duration,
        "duration steps",
        "length sojourn dwell dwelltime los lengthofstay durationdays"
    );

    public static readonly Role Next = new("next", options => options.Next, "next nextstate nextstatus");

    public static readonly Role Entry = new("entry", options => options.Entry, "entry");

    /// <summary>Beside a column called exit, one called entry is a start and not an age.</summary>
    public static readonly Role EntryTime = new("start", _ => null, "entry");

    public static readonly Role Status = new("status", options => options.Status, "status");

    public static readonly Role Count = new("count", _ => null, "count");

    public static readonly Role Weight = new("weight", options => options.Weight);

    public static readonly Role[] All = [Id, Time, State, From, To, Start, End, Duration, Next, Entry, Status, Weight];
}
