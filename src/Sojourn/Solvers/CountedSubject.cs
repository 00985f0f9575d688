namespace Sojourn.Solvers;

/// <summary>A subject as a census counts it.</summary>
/// <param name="Number">Its place among the open subjects, which picks its random stream.</param>
/// <param name="Copies">The number of like subjects for which it stands. A fraction is rounded at random.</param>
/// <param name="Amount">What each of them counts as.</param>
internal readonly record struct CountedSubject(int Number, double Copies, double Amount);
