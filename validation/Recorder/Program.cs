// Records what one build of the command prints for a wide grid of command lines. validation/compare-outputs.sh runs it on
// two builds and compares the transcripts.
using Sojourn.Recorder;

var groups = new Dictionary<string, Action<Transcript>>
{
    ["questions"] = QuestionGrid.Record,
    ["usage"] = UsageGrid.Record,
    ["reading"] = ReadingGrid.Record,
    ["files"] = DamagedFiles.Record,
};

if (args.Length < 2 || !args.Skip(2).All(groups.ContainsKey) || !File.Exists("Sojourn.slnx"))
{
    Console.Error.WriteLine($"From the repository's root, give BUILD_FOLDER OUTPUT_FOLDER and any of: {string.Join(", ", groups.Keys)}.");
    return 2;
}

var command = new HostedCommand(Path.GetFullPath(args[0]));
string outputFolder = Directory.CreateDirectory(args[1]).FullName;
string[] chosen = args.Length > 2 ? args[2..] : [.. groups.Keys];

// Messages quote paths, so every build runs in a scratch folder where the inputs have the same relative names.
string repository = Environment.CurrentDirectory;
DirectoryInfo scratch = Directory.CreateTempSubdirectory("sojourn-recorder-");
CopyFiles("examples", "examples");
CopyFiles("tests/Sojourn.Tests/Cases", "cases");
CopyFiles("tests/Sojourn.Tests/Formats/1", "formats");
Environment.CurrentDirectory = scratch.FullName;

foreach (string group in chosen)
{
    using var transcript = new Transcript(command, Path.Combine(outputFolder, group + ".txt"));
    groups[group](transcript);
    Console.WriteLine($"{group}: {transcript.Commands} commands, of which {transcript.Refusals} were refused");
}

Environment.CurrentDirectory = repository;
scratch.Delete(recursive: true);
return 0;

void CopyFiles(string from, string to)
{
    DirectoryInfo target = scratch.CreateSubdirectory(to);
    foreach (FileInfo file in new DirectoryInfo(from).GetFiles())
    {
        file.CopyTo(Path.Combine(target.FullName, file.Name));
    }
}
