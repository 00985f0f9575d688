using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The flags that govern draws and bands.</summary>
internal sealed class DrawFlags(ModelFlags model)
{
    private static readonly DrawOptions Defaults = new();

    public Flag Level { get; } =
        Flag.Value("--level", "P", $"The probability that each band holds. Default {Words.Number(Defaults.Level)}.");

    public Flag Count { get; } = Flag.Value("--draws", "N", $"Posterior draws; four times as many halve mcse. Default {Defaults.Draws}.");

    /// <summary>The same seed also governs the sampler of a model with hidden states.</summary>
    public Flag Seed => model.Seed;

    public Flag Raw { get; } = Flag.Switch("--raw", "Give every draw, in the columns draw and value, in place of means and bands.");

    public FlagGroup Group => new("Bands", Level, Count, Seed, Raw);

    public int? ReadCount(Call call) => call.WholeNumber(Count, 2, Limits.MaxDraws);

    public DrawOptions Read(Call call)
    {
        double? level = call.Number(Level, probability => probability is > 0 and < 1, "a probability between 0 and 1, such as 0.9");
        int? draws = ReadCount(call);
        var options = new DrawOptions
        {
            Level = level ?? Defaults.Level,
            Seed = model.ReadSeed(call),
            KeepDraws = call.Has(Raw),
            Threads = model.ReadThreads(call),
            Progress = call.Terminal.Progress("Drawing"),
        };

        // Setting the draws, even to their default, turns the fast path off.
        return draws is int count ? options with { Draws = count } : options;
    }
}
