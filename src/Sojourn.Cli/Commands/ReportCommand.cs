using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.IO.Files;
using Sojourn.Reporting;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

internal sealed class ReportCommand : SojournCommand
{
    private const string DefaultPath = "report.html";

    /// <summary>Kinds of file that a user may hope to get by naming one, and that would then hold HTML.</summary>
    private static readonly string[] MisleadingExtensions = [".pdf", ".docx", ".pptx", ".xlsx", ".png", ".svg", ".csv", ".json"];

    private readonly StartFlags startFlags = new();
    private readonly Flag output = Flag.OutputFile($"Where to write the page. Default {DefaultPath}; '-' is standard output.");
    private readonly Flag up = Flag.List("--up", "A,B", "The states in which the thing works. Adds a section on reliability.");
    private readonly Flag title = Flag.Value("--title", "TEXT", "The page's heading. By default, the input's name.");

    public override string Example => "sojourn report examples/fleet.csv --up running,degraded";

    public override IEnumerable<FlagGroup> FlagGroups =>
        [
            new("The report", [output, title, up, Horizon, .. startFlags.Flags, AsOf, Given.Values]),
            new("Bands", Draws.Level, Draws.Count, Draws.Seed),
            .. Model.Groups,
        ];

    public override void Run(Call call)
    {
        string? path = ReadPath(call);
        ReportOptions options = ReadOptions(call);
        SemiMarkovModel model = LoadGivenModel(call, keepStays: true);
        string page = Report.Html(model, options, call.Cancellation);
        if (path is null)
        {
            call.Terminal.Output.Write(page);
            return;
        }

        AtomicFile.Write(path, writer => writer.Write(page));
        call.Terminal.SayNotes();
        call.Terminal.Output.Write($"Wrote {Words.Printable(path)}. Open it in any browser.\n");
    }

    /// <summary>The file to write, or null for standard output.</summary>
    private string? ReadPath(Call call)
    {
        string path = call.Text(output) ?? DefaultPath;
        if (OutputFlags.IsStandardOutput(path))
        {
            return null;
        }

        Model.RequireSafeOutput(call, path);
        call.Forbid(
            output,
            "names a kind of file that the report is not. Write it as .html; a browser prints that to PDF.",
            when: MisleadingExtensions.Contains(Path.GetExtension(path).ToLowerInvariant())
        );
        return path;
    }

    private ReportOptions ReadOptions(Call call) =>
        new()
        {
            Title = call.Text(title) ?? NamesOfInputs(call),
            Start = startFlags.Read(call),
            Horizon = call.Length(Horizon),
            AsOf = Model.ReadMoment(call, AsOf),
            Up = call.List(up),
            Draws = Draws.Read(call),
            NameOption = FlagNames.Of,
        };

    private string NamesOfInputs(Call call)
    {
        IEnumerable<string> files = call.Values(Model.Inputs).Where(input => input != OutputFlags.StandardStream);
        return string.Join(", ", files.Select(Path.GetFileName));
    }
}
