namespace Sojourn.Cli.Flags;

/// <summary>The flags that say what a census counts.</summary>
internal sealed class TotalFlags
{
    private readonly Flag sum = Flag.List("--sum", "A,B", "Give one row per time for these states together.");
    private readonly Flag amount = Flag.Value(
        "--amount",
        "COLUMN",
        "Count each subject as its latest value of this column, such as a balance."
    );
    private readonly Flag count = Flag.Value("--count", "present|entries", "Those present, by default, or the entries since time 0.");
    private readonly Flag above = Flag.Value(
        "--above",
        "N",
        "Add p_above, the probability of exceeding N. 85% is of those open at time 0."
    );

    public Flag[] Flags => [sum, amount, count, above];

    public CensusOptions Read(Call call)
    {
        var census = new CensusOptions
        {
            Sum = call.Has(sum) ? call.RequiredList(sum) : [],
            AmountColumn = call.Text(amount),
            Count = call.Choice<CensusCount>(count) ?? CensusCount.Present,
        };

        const string Expected = "a number, or a share such as 85%";
        if (call.Text(above) is [.. string percent, '%'])
        {
            return census with { AboveShare = above.ParseNumber(percent, value => value >= 0, Expected) / 100 };
        }

        return census with
        {
            Above = call.Number(above, _ => true, Expected),
        };
    }
}
