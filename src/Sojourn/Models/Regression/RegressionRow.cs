using Sojourn.Covariates;

namespace Sojourn.Models.Regression;

/// <summary>A number of like stays of known length in one state.</summary>
/// <param name="Entry">Their age when they were first seen. They are at risk from the step after it.</param>
/// <param name="Steps">The last step at which they are at risk.</param>
/// <param name="Exit">The place among the state's exits of the one that they took, or null if they are censored.</param>
/// <param name="Count">How many they are.</param>
/// <param name="Profile">Their group and terms.</param>
internal readonly record struct RegressionRow(int Entry, int Steps, int? Exit, double Count, Profile Profile)
{
    public bool IsCensored => Exit is null;
}
