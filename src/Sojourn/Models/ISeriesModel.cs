using Sojourn.Data;

namespace Sojourn.Models;

/// <summary>What a model that was fitted to a series can do with the rows of other subjects.</summary>
internal interface ISeriesModel
{
    /// <summary>The names of the observed columns, or none where the rows hold the true state.</summary>
    IReadOnlyList<string> Observed { get; }

    /// <summary>The names that a row may hold, or null where it holds numbers.</summary>
    IReadOnlyList<string>? Levels { get; }

    /// <summary>The same model, with its questions about the subjects of a series. It learns nothing from them.</summary>
    /// <param name="series">Their rows.</param>
    /// <param name="exact">The states whose entry is timed exactly, besides those that the model remembers.</param>
    /// <param name="cancellation">Stops the work.</param>
    Model For(Series series, IReadOnlyList<string> exact, CancellationToken cancellation);
}

/// <summary>The names against which the rows of a new series are checked.</summary>
internal sealed record KnownLevels(Model Model) : IKnownNames
{
    public IReadOnlyList<string> States => Model.SeriesModel!.Levels ?? [];

    public SojournException? FaultOfProfile(string text) => Model.FaultOfProfile(text);

    public SojournException? FaultOfTracked(string text) => Model.FaultOfTracked(text);
}
