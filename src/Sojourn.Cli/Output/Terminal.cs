using System.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Cli.Output;

/// <summary>Where results and messages go.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1),
        Refresh = TimeSpan.FromSeconds(0.2);

    private readonly Lock gate = new();
    private readonly HashSet<Note> said = [];
    private readonly List<Note> held = [];
    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan nextProgress = Patience;
    private int progressWidth;

    public TextWriter Output => output;

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Keeps notes until there is a result, so that a run that fails says only why.</summary>
    public void Hold(IEnumerable<Note> notes) => held.AddRange(notes.Where(said.Add));

    public void SayNotes()
    {
        ClearProgress();
        held.ForEach(note => Say(note.Render(FlagNames.Of)));
        held.Clear();
    }

    public void Say(string line)
    {
        ClearProgress();
        error.Write(Words.Printable(line) + "\n");
    }

    /// <summary>Shows on a screen how far long work has come.</summary>
    public IProgress<double>? Progress(string activity) => ErrorIsScreen ? new Meter(this, activity) : null;

    public void ClearProgress()
    {
        lock (gate)
        {
            error.Write(progressWidth > 0 ? $"\r{new string(' ', progressWidth)}\r" : "");
            progressWidth = 0;
        }
    }

    private void Show(string activity, double share)
    {
        lock (gate)
        {
            if (Stopwatch.GetElapsedTime(started) is TimeSpan now && now > nextProgress)
            {
                string text = $"{activity} {(int)(100 * share)}%".PadRight(progressWidth);
                (nextProgress, progressWidth) = (now + Refresh, text.Length);
                error.Write("\r" + text);
            }
        }
    }

    private sealed class Meter(Terminal terminal, string activity) : IProgress<double>
    {
        public void Report(double value) => terminal.Show(activity, value);
    }
}
