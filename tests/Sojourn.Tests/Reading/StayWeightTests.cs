using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>One subject that is up from time 0, and down from 10 to 20. Counts are sorted by state, so down comes first.</summary>
public sealed class StayWeightTests
{
    private static readonly string[] Lines = ["id,time,state,w", "a,0,up,3", "a,10,down,3", "a,20,down,3"];

    [Fact]
    public void A_weight_is_that_many_subjects() => Assert.Equal([3, 3], CountsWith(new ReadOptions { Weight = "w" }));

    /// <summary>The stays began one and two half-lives before the latest row.</summary>
    [Fact]
    public void A_half_life_goes_by_the_start_of_a_stay() => Assert.Equal([0.5, 0.25], CountsWith(new ReadOptions { HalfLife = 10 }));

    private static IEnumerable<double> CountsWith(ReadOptions options) => CsvLines.Read(Lines, options).Counts.Select(row => row.Count);
}
