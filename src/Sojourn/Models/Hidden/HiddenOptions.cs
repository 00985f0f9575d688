namespace Sojourn;

/// <summary>
/// How a <see cref="Series"/> is fitted. Set one of <see cref="States"/>, <see cref="Changepoints"/> and <see cref="Panel"/>.
/// </summary>
public sealed record HiddenOptions : FitOptions
{
    private const int DefaultChains = 4;
    private const int DefaultSweeps = 1500;

    private readonly int? chains;
    private readonly int? sweeps;

    /// <summary>The number of hidden states. With categorical emissions it is by default the number of names seen.</summary>
    public int? States { get; init; }

    /// <summary>Whether the states are regimes that never return, whose number is inferred.</summary>
    public bool Changepoints { get; init; }

    /// <summary>
    /// Whether the series holds the state at visits, between which it may move unseen. With <see cref="Emission.Categorical"/>, a visit
    /// may misread it.
    /// </summary>
    public bool Panel { get; init; }

    /// <summary>In a panel, the states whose entry is timed exactly, such as death.</summary>
    public IReadOnlyList<string> Exact { get; init; } = [];

    /// <summary>The distribution of what is observed in a state. By default it is normal for numbers, and categorical for names.</summary>
    public Emission? Emission { get; init; }

    /// <summary>How many chains to run from different starts. Setting it has a panel sampled too, which is slower.</summary>
    public int Chains
    {
        get => chains ?? DefaultChains;
        init => chains = value;
    }

    /// <summary>The sweeps of each chain, of which the first third are discarded. Setting it has a panel sampled too.</summary>
    public int Sweeps
    {
        get => sweeps ?? DefaultSweeps;
        init => sweeps = value;
    }

    /// <summary>On one machine the same seed gives the same model, whatever the number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Receives the share of the work that is done. It may be called from any thread.</summary>
    public new IProgress<double>? Progress
    {
        get => base.Progress;
        init => base.Progress = value;
    }

    /// <summary>Whether the paths are sampled. Visits need no sampler, unless it is asked for or the options are about its urns.</summary>
    internal bool NeedsSampler =>
        !Panel || chains is not null || sweeps is not null || Prior is not null || Exits == ExitModel.Independent;
}
