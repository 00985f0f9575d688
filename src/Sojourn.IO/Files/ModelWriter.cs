using Sojourn.Data;
using Sojourn.Models;
using Sojourn.Wording;
using static Sojourn.Storage.JsonText;

namespace Sojourn.IO.Files;

/// <summary>Writes a model file, with one member or one record to a line. docs/files.md describes its keys.</summary>
internal sealed class ModelWriter(TextWriter writer)
{
    /// <param name="model">A whole model that was fitted to data.</param>
    /// <param name="withIds">Whether to keep the subjects' ids.</param>
    public void Write(SemiMarkovModel model, bool withIds)
    {
        Histories data = model.Data!;
        SavedForm learned = model.Save(withStays: withIds);
        writer.Write($"{{\n  \"format\": {ModelFormat.For(data, learned, withIds)}");
        WriteMember("grid", Object(("step", Of(data.Step.ToString())), ("dated", IfSet(data.Grid.IsDated)), ("latest", Of(data.Latest))));
        WriteMember("reading", SavedReading.Write(data.Options));
        WriteFitOptions(model.Options!);
        WriteHistories(data, withIds);
        if (!model.Traits.IsStationary)
        {
            WriteContext(model.Options!, data, withIds);
        }

        WriteLearned(learned);
        writer.Write("\n}\n");
    }

    private void WriteFitOptions(FitOptions options)
    {
        if (options.Prior is not null)
        {
            WriteMember("prior", SavedPrior.Write(options.Prior));
        }

        WriteMember("absorbing", List(options.Absorbing.Select(Of)));
        WriteMember("allow", List(options.Allow.Select(transition => List([Of(transition.From), Of(transition.To)]))));
        if (options.Exits is ExitModel exits)
        {
            WriteMember("exits", Of(EnumNames.Of(exits)));
        }
    }

    private void WriteHistories(Histories data, bool withIds)
    {
        string[] quotedStates = [.. data.States.Select(Of)];
        bool hasProfiles = data.Profiles.Any;
        WriteMember("states", List(quotedStates));
        if (hasProfiles)
        {
            WriteRecords("profiles", data.Profiles.Texts.Select(text => List(text.Split(Profiles.Separator).Select(Of))));
        }

        WriteRecords("counts", data.Closed.Select(tally => SavedCounts.Write(tally, quotedStates, hasProfiles)));
        WriteRecords("starts", data.FirstStays.Select(tally => SavedCounts.Write(tally, quotedStates, hasProfiles)));
        WriteRecords("subjects", SavedSubjects.Write(data.Subjects, quotedStates, withIds));
        if (withIds && data.NeverSeen.Length > 0)
        {
            WriteMember("neverSeen", List(data.NeverSeen.Select(subject => List([Of(subject.Id), Of(subject.Clock)]))));
        }
    }

    private void WriteContext(FitOptions options, Histories data, bool withStays)
    {
        WriteMember("context", SavedContext.WriteTerms(options.Context ?? ContextTerms.None));
        WriteRecords("series", options.Series.Select(row => SavedContext.WriteRow(row, data.Grid)));
        if (withStays && data.TimedStays is TimedStay[] stays)
        {
            WriteRecords("stays", stays.Select(SavedStays.Write));
            int columns = SavedStays.SavedColumns(data.Options).Length;
            WriteRecords("readings", columns == 0 ? [] : data.Subjects.Select(subject => SavedStays.WriteReadings(subject, columns)));
        }
    }

    private void WriteLearned(SavedForm saved)
    {
        foreach ((string key, string json) in saved.Members)
        {
            WriteMember(key, json);
        }

        WriteRecords("learned", saved.LearnedStates);
    }

    private void WriteMember(string key, string json) => writer.Write($",\n  \"{key}\": {json}");

    private void WriteRecords(string key, IEnumerable<string> records)
    {
        WriteMember(key, "[");
        string separator = "\n    ";
        foreach (string record in records)
        {
            writer.Write(separator);
            writer.Write(record);
            separator = ",\n    ";
        }

        writer.Write("\n  ]");
    }
}
