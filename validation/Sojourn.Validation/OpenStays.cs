namespace Sojourn.Validation;

/// <summary>Simulated stays with a continuous covariate, many of which are still open. The benchmarks use them too.</summary>
internal static class OpenStays
{
    /// <summary>
    /// The lines of a table in the stays layout, with so many open stays. Each is Weibull with a scale of 60 and a shape of 1.3, has a
    /// log hazard ratio of 0.5 per unit of x, and is censored at a uniform time of up to 100.
    /// </summary>
    /// <param name="open">The number of open stays.</param>
    /// <param name="unknownStarts">Whether each open stay is a subject's first, and every other stay follows an earlier one.</param>
    public static IEnumerable<string> Lines(int open, bool unknownStarts = false)
    {
        var random = new Random(1);
        yield return "id,state,duration,next,x";
        for (int id = 0; open > 0; id++)
        {
            double x = (4 * random.NextDouble()) - 2;
            double exponential = -Math.Log(1 - random.NextDouble());
            int length = 1 + (int)(60 * Math.Pow(exponential / Math.Exp(0.5 * x), 1 / 1.3));
            int censoringTime = random.Next(1, 101);
            if (length > censoringTime)
            {
                open--;
                yield return $"{id},active,{censoringTime},,{x:F5}";
                continue;
            }

            if (unknownStarts)
            {
                yield return $"{id},waiting,1,active,{x:F5}";
            }

            yield return $"{id},active,{length},gone,{x:F5}";
        }
    }
}
