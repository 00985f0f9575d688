using Sojourn.Diagnostics;
using Sojourn.Reporting.Drawing;
using Sojourn.Reporting.Figures;

namespace Sojourn.Reporting.Pages;

/// <summary>A report while it is being written: what it is about, and what its sections have added so far.</summary>
internal sealed class Page
{
    /// <summary>A report asks many questions, so most of them take no more draws than this.</summary>
    private const int MaxLimitedDraws = 1000;

    private readonly HashSet<string> absorbing;

    public Page(SemiMarkovModel model, ReportOptions options, CancellationToken cancellation)
    {
        Model = model;
        Options = options;
        Cancellation = cancellation;
        States = model.Summarize();
        absorbing = [.. States.Where(state => state.Exits.Count == 0).Select(state => state.State)];
        Draws = DrawOptions.Checked(options.Draws) with { KeepDraws = false };
        LimitedDraws = Draws with { Draws = Math.Min(Draws.Draws, MaxLimitedDraws) };
        Phrases = new Phrases(model, Draws.Level);
        Notes = [.. model.Data?.Notes ?? [], .. model.Notes];
    }

    public SemiMarkovModel Model { get; }

    public ReportOptions Options { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Each of the model's states in brief, in the model's order.</summary>
    public IReadOnlyList<StateSummary> States { get; }

    /// <summary>The draws that the user asked for.</summary>
    public DrawOptions Draws { get; }

    /// <summary>The same, but at most <see cref="MaxLimitedDraws"/> of them.</summary>
    public DrawOptions LimitedDraws { get; }

    public Phrases Phrases { get; }

    /// <summary>The sentences at the top of the page.</summary>
    public List<string> Findings { get; } = [];

    /// <summary>What the page lists as assumed.</summary>
    public List<Note> Notes { get; }

    public PageBody Body { get; } = new();

    public bool IsAbsorbing(string state) => absorbing.Contains(state);

    public int ColourOf(string state) => AnswerCharts.ColourOf(Model, state);

    /// <inheritdoc cref="AnswerCharts.TimeLabel"/>
    public string TimeLabel(string relativeTo) => AnswerCharts.TimeLabel(Model, relativeTo);

    /// <summary>HTML for a state's name beside its colour.</summary>
    public string Chip(string state) =>
        $"<span class=\"state\"><i style=\"background:{Palette.Of(ColourOf(state))}\"></i>{Markup.Escape(state)}</span>";

    /// <summary>Keeps the warnings among an answer's notes. A section says its start and its horizon in its own words.</summary>
    public void KeepWarnings(IEnumerable<Note> notes) => Notes.AddRange(notes.Where(note => note.IsWarning));

    /// <summary>A message with its options named as the reader knows them.</summary>
    public string Render(Message message) => message.Render(Options.NameOption);
}
