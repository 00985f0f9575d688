using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Cli.Flags;

/// <summary>The flags that govern draws and bands.</summary>
internal sealed class DrawFlags(ModelFlags model)
{
    private static readonly DrawOptions Defaults = new();

    public Flag Level { get; } = new("--level", "P", $"The probability that each band holds. Default {Words.Number(Defaults.Level)}.");

    public Flag Count { get; } = new("--draws", "N", $"Posterior draws; four times as many halve mcse. Default {Defaults.Draws}.");

    public Flag Seed => model.Seed;

    public Flag Raw { get; } = new("--raw", null, "Give every draw, in the columns draw and value, in place of means and bands.");

    public FlagGroup Group => new("Bands", Level, Count, Seed, Raw);

    public DrawOptions Options(Call call) =>
        new()
        {
            Level = call.Number(Level, value => value is > 0 and < 1, "a probability between 0 and 1, such as 0.9") ?? Defaults.Level,
            Draws = call.Whole(Count, 2, Limits.MaxDraws) ?? Defaults.Draws,
            Seed = model.SeedOf(call),
            KeepDraws = call.Has(Raw),
            Threads = model.Threads(call),
            Progress = call.Terminal.Progress("Drawing"),
        };
}
