namespace Sojourn.IO;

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
        "*id");

    public static readonly Role Time = new(
        "time",
        options => options.Time,
        "time timestamp timetimestamp datetime",
        "date",
        "t ts when period day days week weeks month months year years hour hours step eventtime changedat",
        "*time *timestamp *date *at *day *month *period");

    public static readonly Role State = new(
        "state", options => options.State, "state", "status conceptname", "activity stage condition phase grade rating mode", "*state *status *stage", "event");

    public static readonly Role[] All = [Id, Time, State];
}
