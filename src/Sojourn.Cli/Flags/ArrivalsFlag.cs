using Sojourn.IO;

namespace Sojourn.Cli.Flags;

/// <summary>The flag that says who arrives during a census: constant rates, the word "learn", or a file with a schedule.</summary>
internal sealed class ArrivalsFlag
{
    private const string Learn = "learn";

    public Flag Flag { get; } =
        Flag.List(
            "--arrivals",
            "A=2.5|learn|FILE",
            "New subjects: a rate per unit of time, learned from the data, or a file of time,state,rate."
        );

    public bool Learns(Call call) => call.Texts(Flag) is [Learn];

    /// <summary>The schedule's file, where the flag names one.</summary>
    public string? PathIn(Call call) =>
        call.Texts(Flag) is [string only] && only != Learn && (File.Exists(only) || Path.HasExtension(only)) && !IsRate(only) ? only : null;

    /// <summary>Adds all but a schedule, which is read once the data's format of dates is known.</summary>
    public CensusOptions AddTo(CensusOptions census, Call call)
    {
        if (Learns(call) || PathIn(call) is not null)
        {
            return census with { LearnArrivals = Learns(call) };
        }

        Dictionary<string, double> byEscapedName = call.Amounts(Flag, rate => rate >= 0, "rates of zero or more");
        return census with { Arrivals = byEscapedName.ToDictionary(rate => EscapedText.Unescape(rate.Key), rate => rate.Value) };
    }

    public IReadOnlyList<ArrivalRate> ReadSchedule(Call call, SemiMarkovModel model) =>
        PathIn(call) is string path ? TimedValuesFile.ReadArrivals(path, model.Data?.Options as ReadOptions, call.Cancellation) : [];

    private static bool IsRate(string text) => text.Contains('=', StringComparison.Ordinal) && !File.Exists(text);
}
