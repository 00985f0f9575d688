using System.Threading.RateLimiting;
using Sojourn;

namespace ScoringService;

/// <summary>Answers requests from the model, within the limits on work.</summary>
internal sealed class Scorer(SemiMarkovModel model, Settings settings, ConcurrencyLimiter limiter)
{
    /// <summary>The requests keep the cores busy, so more threads for each would gain nothing.</summary>
    private static readonly DrawOptions OnOneThread = new() { Threads = 1 };

    public async Task<ReachResponse> ReachAsync(ReachRequest request, CancellationToken aborted)
    {
        RequireWithinLimits(request);
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(settings.TimeoutSeconds));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, aborted);
        try
        {
            using RateLimitLease turn = await limiter.AcquireAsync(permitCount: 1, stop.Token);
            if (!turn.IsAcquired)
            {
                throw new RefusalException(StatusCodes.Status503ServiceUnavailable, "busy", "Too many requests are waiting. Try again.");
            }

            return Reach(request, stop.Token);
        }
        catch (OperationCanceledException) when (timeout.IsCancellationRequested)
        {
            string detail = $"There was no answer within {settings.TimeoutSeconds} s. Try again, or ask for a shorter horizon.";
            throw new RefusalException(StatusCodes.Status503ServiceUnavailable, "timed-out", detail);
        }
    }

    private static void RequireAtMost(int limit, double asked, string what)
    {
        if (asked > limit)
        {
            string detail = $"The request has {asked:0.##} {what}, and the limit is {limit}.";
            throw new RefusalException(StatusCodes.Status422UnprocessableEntity, "limit-exceeded", detail);
        }
    }

    /// <summary>Months and years are taken at their longest, which is near enough for a limit.</summary>
    private static double SecondsIn(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Second => 1,
            TimeUnit.Minute => TimeSpan.SecondsPerMinute,
            TimeUnit.Hour => TimeSpan.SecondsPerHour,
            TimeUnit.Day => TimeSpan.SecondsPerDay,
            TimeUnit.Week => 7 * TimeSpan.SecondsPerDay,
            TimeUnit.Month => 31 * TimeSpan.SecondsPerDay,
            TimeUnit.Year => 366 * TimeSpan.SecondsPerDay,

            // The model has no dates, and will say so.
            _ => double.PositiveInfinity,
        };

    private ReachResponse Reach(ReachRequest request, CancellationToken cancellation)
    {
        StateEvent ToEvent(RequestEvent seen) => new(request.Id, seen.Time, seen.State) { Covariates = request.Covariates };

        var start = Start.FromHistory(request.Events.Select(ToEvent), request.Until);
        Answer<ReachRow> answer = model.Reach(request.To, start, request.Horizon, OnOneThread, cancellation);
        return ReachResponse.Of(request.Id, answer);
    }

    private void RequireWithinLimits(ReachRequest request)
    {
        RequireAtMost(settings.MaxEvents, request.Events.Length, "events");
        RequireAtMost(settings.MaxHorizonSteps, request.Horizon / model.Step.Value, "steps in its horizon");
        RequireAtMost(settings.MaxHistorySteps, StepsOfHistory(request), "steps in its history");
    }

    private double StepsOfHistory(ReachRequest request)
    {
        Moment first = request.Events.MinBy(seen => seen.Time.Value)!.Time;
        double last = request.Until?.Value ?? request.Events.Max(seen => seen.Time.Value);
        double step = first.IsDate ? model.Step.Value * SecondsIn(model.Step.Unit) : model.Step.Value;
        return (last - first.Value) / step;
    }
}
