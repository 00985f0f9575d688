using Sojourn.Diagnostics;

namespace Sojourn.IO.Layouts;

/// <summary>What a column can be for: the option that names it, and the names by which it is otherwise found.</summary>
/// <param name="Label">What the note on the layout calls it.</param>
/// <param name="NamedBy">The option that names the column, or null where only its usual names find it.</param>
/// <param name="Given">The name that the user gave, or null. An empty one says that there is no such column.</param>
/// <param name="Tiers">
/// Its usual names in tiers, the surest first. A tier holds names in lower case and without punctuation, with spaces between
/// them. One that starts with * matches the last word of a column's name.
/// </param>
internal sealed record Role(string Label, Option? NamedBy, Func<ReadOptions, string?> Given, params string[] Tiers)
{
    public static readonly Role Id = new(
        "id",
        Option.Id,
        options => options.Id,
        "id",
        "subjectid caseid caseconceptname patientid loanid ticketid machineid assetid unitid deviceid customerid",
        "subject case patient ptnum loan ticket machine asset unit device pump vehicle customer person account user entity issue key pid "
            + "path",
        "*id"
    )
    {
        FurtherTiers =
        [
            "issuekey serialnumber serialno assettag encounter encounternumber mrn usubjid subjid patid patientnumber patientno "
                + "loannumber loanno loansequencenumber loanidentifier accountnumber accountno ticketnumber casenumber incidentnumber "
                + "ordernumber documentkey machinename devicename assetname equipment hostname",
            "idno idcode subj participant respondent individual member client employee borrower issuer firm incident order "
                + "serial host server sensor turbine",
            "number",
        ],
    };

    public static readonly Role Time = new(
        "time",
        Option.Time,
        options => options.Time,
        "time timestamp timetimestamp datetime",
        "date",
        "t ts when period day days week weeks month months year years hour hours step eventtime changedat",
        "*time *timestamp *date *at *day *month *period"
    )
    {
        FurtherTiers =
        [
            "lastchanged changed changedon",
            "updated updatedon sysupdatedon lastupdated modified modifiedon lastmodified",
            "created createdon syscreatedon occurred recorded logged",
            "asof quarter wave visit cycle monthsonbook loanage",
        ],
    };

    public static readonly Role State = new(
        "state",
        Option.State,
        options => options.State,
        "state",
        "status conceptname",
        "activity stage condition phase grade rating mode",
        "*state *status *stage",
        "event"
    )
    {
        FurtherTiers =
        [
            "states statename statusname statuscode statecode",
            "activityname eventname task action",
            "careunit ward location",
            "bucket delinquency dpdbucket ratings",
            "failure",
            "eventtype",
            "lifecycle",
        ],
    };

    public static readonly Role From = new(
        "from-column",
        Option.FromColumn,
        options => options.FromColumn,
        "from fromstate statefrom fromstatus oldstate oldstatus previousstate previousstatus prevstate stateh"
    )
    {
        FurtherTiers =
        [
            "fromstring oldvalue previousvalue fromvalue",
            "prevstatus priorstate priorstatus statusfrom fromstage oldstage fromrating",
        ],
    };

    public static readonly Role To = new(
        "to-column",
        Option.ToColumn,
        options => options.ToColumn,
        "to tostate stateto tostatus newstate newstatus statej"
    )
    {
        FurtherTiers =
        [
            "tostring newvalue tovalue",
            "statusto tostage newstage torating",
            "value",
        ],
    };

    public static readonly Role Start = new(
        "start",
        Option.Start,
        options => options.Start,
        "start tstart",
        "begin starttime startdate startts startedat begintime begindate since validfrom datefrom fromdate entered enteredat"
    )
    {
        FurtherTiers =
        [
            "intime started startedon starttimestamp startdatetime effectivefrom effectivedate admittime admitted",
        ],
    };

    public static readonly Role End = new(
        "end",
        Option.End,
        options => options.End,
        "end tstop stop",
        "exit endtime enddate endts endedat stoptime stopdate until validto dateto todate exited exitedat"
    )
    {
        FurtherTiers =
        [
            "outtime ended endedon endtimestamp enddatetime effectiveto finished finishedat dischtime discharged",
        ],
    };

    public static readonly Role Duration = new(
        "duration",
        Option.Duration,
        options => options.Duration,
        "duration steps",
        "length sojourn dwell dwelltime los lengthofstay durationdays"
    )
    {
        FurtherTiers =
        [
            "timeinstate timeinstatus daysinstate daysinstatus holdingtime sojourntime spelllength",
        ],
    };

    public static readonly Role Next = new("next", Option.Next, options => options.Next, "next nextstate nextstatus");

    public static readonly Role Entry = new("entry", Option.Entry, options => options.Entry, "entry");

    public static readonly Role Status = new("status", Option.Status, options => options.Status, "status");

    public static readonly Role Weight = new("weight", Option.Weight, options => options.Weight);

    public static readonly Role Event = new("event", Option.Event, options => options.Event, "event", "status endpoint endpt outcome");

    public static readonly Role Lifecycle = new(
        "lifecycle",
        Option.Lifecycle,
        options => options.Lifecycle,
        "lifecycletransition lifecycle eventlifecycle eventlifecycletransition lifecyclestate lifecyclestatus lifecycleid"
    );

    /// <summary>The roles above, each of which has an option that names one column.</summary>
    public static readonly Role[] Nameable =
        [Id, Time, State, From, To, Start, End, Duration, Next, Entry, Status, Weight, Event, Lifecycle];

    /// <summary>Beside a column called exit, one called entry is a start and not an age.</summary>
    public static readonly Role EntryTime = new("start", Option.Start, NotGiven, "entry");

    public static readonly Role Count = new("count", null, NotGiven, "count");

    /// <summary>The day that goes with a column of times of day. It is found by its cells.</summary>
    public static readonly Role Date = new("date", null, NotGiven);

    /// <summary>A column that only numbers the rows, which nothing reads.</summary>
    public static readonly Role RowNumber = new("row", null, NotGiven, "id row rowid rownumber index no unnamed0");

    /// <summary>A column about the row as a whole, which nothing reads.</summary>
    public static readonly Role Remarks = new(
        "remarks",
        null,
        NotGiven,
        "*remark *remarks *note *notes *comment *comments *description *shift *operator *total weekday"
    );

    /// <summary>The names of <see cref="Id"/> that may as well be those of a key for each row.</summary>
    public static readonly Role RowKey = new(
        "row",
        null,
        NotGiven,
        "id key rowid recordid entryid eventid logid historyid changeid auditid stateid statusid transitionid sysid"
    );

    /// <summary>In a changelog, the field that a row changes.</summary>
    public static readonly Role Field = new("field", null, NotGiven, "field fieldname");

    // The columns of these roles are looked up one by one, with NamedAs.
    public static readonly Role Group = new("by", Option.By, NotGiven);
    public static readonly Role Covariate = new("covariates", Option.Covariates, NotGiven);
    public static readonly Role Observed = new("observe", Option.Observe, NotGiven);
    public static readonly Role Filtered = new("where", Option.Where, NotGiven);
    public static readonly Role IntervalLeft = new("last time without the event", Option.Interval, NotGiven);
    public static readonly Role IntervalRight = new("first time with it", Option.Interval, NotGiven);
    public static readonly Role EndOfRange = new("columns", Option.Columns, NotGiven);

    /// <summary>Less usual names, in tiers. They count only where the usual names show no layout, and so never compete.</summary>
    public string[] FurtherTiers { get; init; } = [];

    /// <summary>The role as an error names it: by its option or, if it has none, by its usual name.</summary>
    public Message Mention => NamedBy is Option option ? $"{option}" : Message.Plain($"'{Label}'");

    /// <summary>The cure where no column was found for the role.</summary>
    public Message HowToName => NamedBy is Option option ? $"Name it with {option}." : Message.Plain($"Call it '{Label}' in the header.");

    /// <summary>This role, for the column of a given name.</summary>
    public Role NamedAs(string name) => this with { Given = _ => name };

    private static string? NotGiven(ReadOptions options) => null;
}
