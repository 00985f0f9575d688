using Sojourn.Data;

namespace Sojourn.Models;

/// <summary>
/// Adds up the progress of states that are fitted in parallel. A state counts in proportion to its kinds of ended stay, with which
/// its work grows. The shares that the receiver gets never fall, and it gets one at a time.
/// </summary>
internal sealed class FitProgress
{
    /// <summary>The rest is for putting the model together, after which <see cref="ReportEnd"/> reports the whole.</summary>
    private const double ShareOfStates = 0.99;

    private readonly IProgress<double>? receiver;
    private readonly Dictionary<string, double> weights = [];
    private readonly Lock reportLock = new();
    private double done;

    public FitProgress(Histories? data, IProgress<double>? receiver)
    {
        this.receiver = receiver;
        if (data is null || receiver is null)
        {
            return;
        }

        Tally[] ended = Array.FindAll(data.Tallies, tally => !tally.Key.IsCensored);
        foreach ((int state, int kinds) in ended.CountBy(tally => tally.Key.State))
        {
            weights[data.States[state]] = ShareOfStates * kinds / ended.Length;
        }

        receiver.Report(0);
    }

    public static void ReportEnd(IProgress<double>? receiver) => receiver?.Report(1);

    /// <summary>Takes the share of one state's work that is done; null where that would make no difference.</summary>
    public IProgress<double>? Of(string state) => weights.TryGetValue(state, out double weight) ? new StateProgress(this, weight) : null;

    private void Add(double share)
    {
        lock (reportLock)
        {
            done += share;
            receiver?.Report(done);
        }
    }

    private sealed class StateProgress(FitProgress whole, double weight) : IProgress<double>
    {
        private double reported;

        public void Report(double value)
        {
            whole.Add(weight * (value - reported));
            reported = value;
        }
    }
}
