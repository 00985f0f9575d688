using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Public data sets, from the folder of outside data.</summary>
public sealed class PublicDataReadingTests
{
    /// <summary>The event logs name their states, and the other files number them in the order given, from the code given.</summary>
    [Theory]
    [InlineData("icu-events.csv", "icu-transitions.csv", "unventilated,ventilated,left", 0)]
    [InlineData("liver-events.csv", "liver-mstate.csv", "normal,low,dead", 1)]
    public void Public_data_give_the_same_counts_in_two_layouts(string events, string coded, string names, int firstCode)
    {
        string NameOf(string code) => code is null ? null : names.Split(',')[code[0] - '0' - firstCode];

        IEnumerable<StayCount> renamed = CountsIn(coded).Select(row => row with { State = NameOf(row.State), Next = NameOf(row.Next) });

        Assert.Equal(CountsIn(events).ToHashSet(), [.. renamed]);
    }

    /// <summary>Each subject ends with one censored stay, so their number is that of the subjects in the data set.</summary>
    [Theory]
    [InlineData("asthma-stays.csv", "--duration time", 928, 371)]
    [InlineData("asthma-stays.csv", "--from-column state.h --to-column state.j --duration time", 928, 371)]
    [InlineData("careers-wide.csv", "--columns Jul.93:Jun.99", 2526, 712)]
    [InlineData("rain-sequence.csv", "", 520, 1)]
    public void Public_data_give_their_known_numbers_of_stays(string file, string flags, int stays, int censored)
    {
        List<Row> rows = Tool.Csv(["show", Files.Shared("data/" + file), "--table", "stays", .. ShowStays.Split(flags)]);

        Assert.Equal(stays, rows.Count);
        Assert.Equal(censored, rows.Count(row => row["next"] == ""));
    }

    private static IEnumerable<StayCount> CountsIn(string file) => HistoryReader.FromFile(Files.Shared("data/" + file)).Counts;
}
