using System.Globalization;
using Sojourn.Data;
using Sojourn.Models;
using Sojourn.Wording;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>Writes a model file. docs/files.md describes its keys.</summary>
internal static class ModelWriter
{
    public const int Format = 1;

    public static void Write(TextWriter writer, Model model, Histories data, FitOptions options, bool withIds)
    {
        void Member(string key, string? json) => writer.Write(json is null ? "" : $",\n  \"{key}\": {json}");

        void Rows(string key, IEnumerable<string> rows)
        {
            Member(key, "[");
            string separator = "\n    ";
            foreach (string row in rows)
            {
                writer.Write(separator);
                writer.Write(row);
                separator = ",\n    ";
            }

            writer.Write("\n  ]");
        }

        string[] names = [.. data.States.Select(Of)];
        string Count(Tally tally) =>
            List([
                names[tally.Key.State],
                Of(tally.Key.Entry),
                tally.Key.HasLength ? Of(tally.Key.Steps) : "null",
                tally.Key.IsCensored ? "null" : names[tally.Key.Next],
                Of(tally.Count),
                .. data.Profiles.Any ? [Of(tally.Key.Profile)] : (string[])[],
            ]);

        writer.Write($"{{\n  \"format\": {Format}");
        Member("grid", Object(("step", Of(data.Step.ToString())), ("dated", IfSet(data.Grid.IsDated)), ("latest", Of(data.Latest))));
        Member("reading", SavedReading.Write(data.Options));
        Member("prior", options.Prior is null ? null : PriorFile.Write(options.Prior));
        Member("absorbing", List(options.Absorbing.Select(Of)));
        Member("allow", List(options.Allow.Select(move => List([Of(move.From), Of(move.To)]))));
        Member("exits", IfSet(options.Exits is ExitModel exits ? EnumNames.Of(exits) : null));
        Member("states", List(names));
        if (data.Profiles.Any)
        {
            Rows("profiles", data.Profiles.Texts.Select(text => List(text.Split(Profiles.Separator).Select(Of))));
        }

        Rows("counts", data.Closed.Select(Count));
        Rows("starts", data.FirstStays.Select(Count));
        Rows("subjects", data.Subjects.Select(subject => WriteSubject(subject, names, withIds)));
        Member(
            "neverSeen",
            withIds && data.NeverSeen.Length > 0 ? List(data.NeverSeen.Select(subject => List([Of(subject.Id), Of(subject.Clock)]))) : null
        );
        SavedForm saved = model.Save();
        foreach ((string key, string json) in saved.Members)
        {
            Member(key, json);
        }

        Rows("learned", saved.LearnedStates);
        writer.Write("\n}\n");
    }

    /// <summary>Spelt out by hand, for there may be millions.</summary>
    private static string WriteSubject(Subject subject, string[] names, bool withId) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{{{(withId && subject.Id is not null ? "\"id\": " + Of(subject.Id) + ", " : "")}\"state\": {names[subject.State]}, \"start\": {Of(subject.Start)}, \"seen\": {Of(subject.Seen)}"
                + $"{(subject.Clock == subject.Seen ? "" : ", \"clock\": " + Of(subject.Clock))}{(subject.Entry == 0 ? "" : ", \"entry\": " + Of(subject.Entry))}"
                + $"{(subject.Profile == 0 ? "" : ", \"profile\": " + Of(subject.Profile))}"
                + $"{(subject.Weight == 1 ? "" : ", \"weight\": " + Of(subject.Weight))}{(subject.UnknownStart ? ", \"unknownStart\": true" : "")}"
                + $"{(subject.Interrupted ? ", \"interrupted\": true" : "")}{(subject.Censored ? ", \"censored\": true" : "")}"
                + $"{(subject.PossiblePositions is null ? "" : ", \"guesses\": " + SavedPositions.Write(subject.PossiblePositions))}"
                + $"{(subject.Ties.Length == 0 ? "" : ", \"ties\": " + List(subject.Ties.Select(state => state < 0 ? "null" : names[state])))}}}"
        );
}
