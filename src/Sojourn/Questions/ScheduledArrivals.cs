using Sojourn.Hazards;

namespace Sojourn.Questions;

/// <summary>Arrivals at known rates that change with time.</summary>
/// <param name="changes">Each rate per step with its state and its first step, in the order of time.</param>
internal sealed class ScheduledArrivals((int Time, int State, double PerStep)[] changes) : ArrivalRates
{
    public override double Typical => changes.Max(change => change.PerStep);

    public IEnumerable<int> States => changes.Select(change => change.State).Distinct().Order();

    public override void Draw(ulong key, int state, Span<double> byTime)
    {
        foreach ((int time, int entered, double perStep) in changes)
        {
            if (entered == state && time < byTime.Length)
            {
                byTime[Math.Max(1, time)..].Fill(perStep);
            }
        }
    }
}
