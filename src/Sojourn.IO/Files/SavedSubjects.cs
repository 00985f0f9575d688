using System.Text;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>The "subjects" of a model file: each one's last stay. A member that has its usual value is left out.</summary>
internal static class SavedSubjects
{
    /// <summary>How far from 1 the probabilities of a subject's possible positions may add up.</summary>
    private const double SumTolerance = 1e-6;

    private static readonly string[] Keys =
    [
        "id",
        "state",
        "start",
        "seen",
        "clock",
        "entry",
        "profile",
        "weight",
        "unknownStart",
        "interrupted",
        "censored",
        "guesses",
        "ties",
        "rows",
    ];

    /// <summary>There may be millions of subjects, so each is built in one buffer and not from a list of members.</summary>
    public static IEnumerable<string> Write(Subject[] subjects, string[] quotedStates, bool withIds)
    {
        var json = new StringBuilder();
        foreach (Subject subject in subjects)
        {
            json.Clear().Append('{');
            AppendMember(json, "id", withIds ? IfSet(subject.Id) : null);
            AppendMember(json, "state", quotedStates[subject.State]);
            AppendMember(json, "start", Of(subject.Start));
            AppendMember(json, "seen", Of(subject.Seen));
            AppendMember(json, "clock", IfUnusual(subject.Clock, usual: subject.Seen));
            AppendMember(json, "entry", IfUnusual(subject.Entry, usual: 0));
            AppendMember(json, "profile", IfUnusual(subject.Profile, usual: 0));
            AppendMember(json, "weight", IfUnusual(subject.Weight, usual: 1));
            AppendMember(json, "unknownStart", IfSet(subject.UnknownStart));
            AppendMember(json, "interrupted", IfSet(subject.Interrupted));
            AppendMember(json, "censored", IfSet(subject.Censored));
            AppendMember(json, "guesses", subject.PossiblePositions is null ? null : WritePositions(subject.PossiblePositions));
            AppendMember(json, "ties", subject.Ties.Length == 0 ? null : WriteTies(subject.Ties, quotedStates));
            AppendMember(json, "rows", withIds && subject.Rows is Track rows ? SavedRows.Write(rows) : null);
            yield return json.Append('}').ToString();
        }
    }

    public static Subject Read(JsonPlace place, SavedStates states, Profiles profiles)
    {
        place.Only(Keys);
        double start = ModelFormat.ReadTime(place["start"]);
        double seen = ModelFormat.ReadTime(place["seen"], notBefore: start);
        double weight = place.Optional("weight")?.Within(0, Limits.MaxWeight) ?? 1;
        return new Subject
        {
            Id = place.Optional("id")?.Text,
            State = states.NumberOf(place["state"]),
            Start = start,
            Seen = seen,
            Clock = place.Optional("clock") is JsonPlace clock ? ModelFormat.ReadTime(clock, notBefore: seen) : seen,
            Entry = place.Optional("entry")?.Whole(0, Limits.MaxStaySteps) ?? 0,
            Profile = place.Optional("profile")?.Whole(0, profiles.Texts.Length - 1) ?? 0,
            Weight = weight,
            UnknownStart = place.Optional("unknownStart")?.Flag ?? false,
            Interrupted = place.Optional("interrupted")?.Flag ?? false,
            Censored = place.Optional("censored")?.Flag ?? false,
            PossiblePositions = place.Optional("guesses") is JsonPlace guesses ? ReadPositions(guesses, states.Names.Length) : null,
            Ties = place.Optional("ties") is JsonPlace ties ? ReadTies(ties, states) : [],
            Rows = place.Optional("rows") is JsonPlace rows ? SavedRows.Read(rows, place.Optional("id")?.Text ?? "", weight) : null,
        };
    }

    private static void AppendMember(StringBuilder json, string key, string? value)
    {
        if (value is null)
        {
            return;
        }

        bool isFirst = json.Length == 1;
        json.Append(isFirst ? "\"" : ", \"").Append(key).Append("\": ").Append(value);
    }

    private static string? IfUnusual(double value, double usual) => value == usual ? null : Of(value);

    private static string WriteTies(int[] ties, string[] quotedStates) =>
        List(ties.Select(state => state == Subject.MissingState ? Null : quotedStates[state]));

    private static int[] ReadTies(JsonPlace list, SavedStates states) =>
        [.. list.Items.Select(state => state.IsNull ? Subject.MissingState : states.NumberOf(state))];

    /// <summary>
    /// Each row is the state's place in "states", the age, 1 for an unknown start or else 0, and the probability. Where the clock had
    /// run when the stay began, its steps follow.
    /// </summary>
    private static string WritePositions(Position[] positions)
    {
        static double[] RowOf(Position position)
        {
            double[] row = [position.State, position.Age, position.UnknownStart ? 1 : 0, position.Weight];
            return position.Past.Clock == 0 ? row : [.. row, position.Past.Clock];
        }

        return Table(positions.Select(RowOf));
    }

    private static Position[] ReadPositions(JsonPlace list, int stateCount)
    {
        Position[] positions = [.. list.Items.Select(row => ReadPosition(row, stateCount))];
        double total = positions.Sum(position => position.Weight);
        if (Math.Abs(total - 1) >= SumTolerance)
        {
            throw list.Error(ErrorCode.InvalidJson, $"the probabilities must add up to 1.");
        }

        return positions;
    }

    private static Position ReadPosition(JsonPlace row, int stateCount)
    {
        JsonPlace[] cells = row.Tuple(row.IsList && row.Items.Count() == 5 ? 5 : 4);
        int state = cells[0].Whole(0, stateCount - 1);
        int age = cells[1].Whole(0, Limits.MaxStaySteps);
        bool unknownStart = cells[2].Whole(0, 1) == 1;
        double probability = cells[3].Within(0, 1);
        int clock = cells.Length == 5 ? cells[4].Whole(0, Limits.MaxStaySteps) : 0;
        return new Position(state, age, unknownStart, probability) { Past = new Past(clock, PreviousState: null, Transitions: 0) };
    }
}
