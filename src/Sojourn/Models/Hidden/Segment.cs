namespace Sojourn.Models.Hidden;

/// <summary>One stay of a sampled path.</summary>
/// <param name="State">Its state.</param>
/// <param name="Start">Its first step in the subject's series, from 0.</param>
/// <param name="Steps">How many steps of the series it covers.</param>
/// <param name="UnknownStart">Whether it is a first stay that was already under way at the first step.</param>
internal readonly record struct Segment(int State, int Start, int Steps, bool UnknownStart = false)
{
    /// <summary>The step after its last.</summary>
    public int End => Start + Steps;
}
