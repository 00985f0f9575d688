using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.IO.Files;
using Sojourn.Reporting;
using Sojourn.Wording;

namespace Sojourn.Cli.Commands;

internal sealed class ReportCommand : SojournCommand
{
    private const string UsualPath = "report.html";

    private readonly StartFlags start = new();
    private readonly Flag output = new(
        "--output",
        "FILE",
        $"Where to write the page. Default {UsualPath}; '-' is standard output.",
        alias: "-o"
    );
    private readonly Flag up = new("--up", "A,B", "The states in which the thing works. Adds a section on reliability.", repeats: true);
    private readonly Flag title = new("--title", "TEXT", "The page's heading. By default, the input's name.");

    public override string Example => "sojourn report examples/fleet.csv --up running,degraded";

    public override IEnumerable<FlagGroup> Flags =>
        [
            new("The report", [output, title, up, Horizon, .. start.Flags, AsOf, Given.Given]),
            new("Bands", [.. Draws.Group.Flags.Except([Draws.Raw])]),
            .. Model.Groups,
        ];

    public override void Run(Call call)
    {
        string path = call.Text(output) ?? UsualPath;
        OutputFlags.Protect(Model.Paths(call), path == "-" ? null : path);
        call.Forbid(
            output,
            "names a kind of file that the report is not. Write it as .html; a browser prints that to PDF.",
            when: Path.GetExtension(path).ToLowerInvariant()
                is ".pdf"
                    or ".docx"
                    or ".pptx"
                    or ".xlsx"
                    or ".png"
                    or ".svg"
                    or ".csv"
                    or ".json"
        );
        var options = new ReportOptions
        {
            Title = call.Text(title) ?? string.Join(", ", call.Values(Model.Inputs).Where(input => input != "-").Select(Path.GetFileName)),
            Start = start.Start(call),
            Horizon = call.Length(Horizon),
            AsOf = Model.Moment(call, AsOf),
            NameOption = FlagNames.Of,
            Up = call.List(up),
            Draws = Draws.Options(call),
        };
        string page = Report.Html(Given.Apply(call, Model.Load(call, keepStays: true)), options, call.Cancellation);
        if (path == "-")
        {
            call.Terminal.Output.Write(page);
            return;
        }

        AtomicFile.Write(path, writer => writer.Write(page));
        call.Terminal.SayNotes();
        call.Terminal.Output.Write($"Wrote {Words.Printable(path)}. Open it in any browser.\n");
    }
}
