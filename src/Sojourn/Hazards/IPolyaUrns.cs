using Sojourn.Numerics;

namespace Sojourn.Hazards;

/// <summary>A state's posterior as Pólya urns, one for each step and one for the exits, before any path has reinforced them.</summary>
internal interface IPolyaUrns
{
    /// <summary>The balls of each exit, which pick it where the state has one channel.</summary>
    IReadOnlyList<double> ExitBalls { get; }

    /// <summary>Takes the hyper-parameters that a uniform number picks from their posterior.</summary>
    void PickHyperparameters(double uniform);

    /// <summary>Fills in a step's urn: the black balls of each channel, and then the white ones.</summary>
    void Fill(int step, Span<Scalar> balls);
}
