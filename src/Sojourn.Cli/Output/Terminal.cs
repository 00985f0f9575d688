using Sojourn.Wording;

namespace Sojourn.Cli.Output;

/// <summary>Where results and messages go.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, TimeProvider clock)
{
    /// <summary>Work that ends sooner than this shows no progress.</summary>
    private static readonly TimeSpan ProgressDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.2);

    // Each note is said once in a run, however many answers carry it. Any thread may bring one.
    private readonly HashSet<Note> seenNotes = [];
    private readonly List<Note> heldNotes = [];

    // Progress is reported from any thread.
    private readonly Lock progressLock = new();
    private readonly long started = clock.GetTimestamp();
    private TimeSpan nextProgress = ProgressDelay;
    private int progressWidth;

    public Terminal(TextWriter output, TextWriter error)
        : this(output, error, TimeProvider.System) { }

    public TextWriter Output => output;

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Keeps a note until there is a result, so that a run that fails says only why.</summary>
    public void Hold(Note note)
    {
        lock (seenNotes)
        {
            if (seenNotes.Add(note))
            {
                heldNotes.Add(note);
            }
        }
    }

    /// <inheritdoc cref="Hold(Note)"/>
    public void Hold(IEnumerable<Note> notes)
    {
        foreach (Note note in notes)
        {
            Hold(note);
        }
    }

    public void SayNotes()
    {
        ClearProgress();
        foreach (Note note in heldNotes)
        {
            Say(note.Render(FlagNames.Of));
        }

        heldNotes.Clear();
    }

    public void Say(string line)
    {
        ClearProgress();
        WriteError(Words.Printable(line) + "\n");
    }

    /// <summary>Shows on a screen how far long work has come. Null where there is no screen.</summary>
    public IProgress<double>? Progress(string activity) => ErrorIsScreen ? new ProgressMeter(this, activity) : null;

    private void WriteError(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Standard error is full or closed, and there is nowhere left to say so. The result and the exit code still count.
        }
    }

    private void ClearProgress()
    {
        lock (progressLock)
        {
            if (progressWidth > 0)
            {
                WriteError($"\r{new string(' ', progressWidth)}\r");
                progressWidth = 0;
            }
        }
    }

    private void ShowProgress(string activity, double share)
    {
        lock (progressLock)
        {
            TimeSpan now = clock.GetElapsedTime(started);
            if (now <= nextProgress)
            {
                return;
            }

            // The padding covers a longer line that was there before.
            string text = $"{activity} {(int)(100 * share)}%".PadRight(progressWidth);
            nextProgress = now + ProgressInterval;
            progressWidth = text.Length;
            WriteError("\r" + text);
        }
    }

    private sealed class ProgressMeter(Terminal terminal, string activity) : IProgress<double>
    {
        public void Report(double value) => terminal.ShowProgress(activity, value);
    }
}
