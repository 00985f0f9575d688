using Sojourn.Data;
using Sojourn.Diagnostics;

namespace Sojourn.Hazards;

/// <summary>A what-if in the solvers' terms.</summary>
/// <param name="Hazards">The factor on the intensity of some transitions.</param>
/// <param name="Lengths">The factor on the length of stays in some states.</param>
/// <param name="Notes">What should be said of it.</param>
internal sealed record KernelChanges(Dictionary<(int From, int To), double> Hazards, Dictionary<int, double> Lengths, Note[] Notes)
{
    /// <summary>A state's hazards under the changes. They are the same object where no factor differs from 1.</summary>
    public StateHazards Apply(StateHazards hazards, int state)
    {
        StateHazards scaled = ScaledHazards.Of(hazards, next => Hazards.GetValueOrDefault((state, next), 1));
        double length = Lengths.GetValueOrDefault(state, 1);
        return length == 1 || scaled.IsAbsorbing ? scaled : new RescaledStays(scaled, length);
    }

    /// <summary>A stay under way has come as far through its new length as through its old, so only what is left of it changes.</summary>
    public Position Apply(Position position)
    {
        double steps = Math.Round(position.Age * Lengths.GetValueOrDefault(position.State, 1));
        int age = (int)Math.Min(Limits.MaxStaySteps, steps);
        return age == position.Age
            ? position
            : position with
            {
                Age = age,
                Past = position.Past with { Clock = position.Past.Clock + position.Age - age },
            };
    }
}
