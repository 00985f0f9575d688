namespace Sojourn.Cli.Flags;

/// <summary>The flags of a what-if.</summary>
internal sealed class ChangeFlags
{
    private readonly Flag hazard = Flag.List("--hazard", "A:B=0.5", "What if the intensity of this move were multiplied by this factor?");
    private readonly Flag length = Flag.List("--length", "A=0.5", "What if stays in this state were this many times as long?");

    public Flag[] Flags => [hazard, length];

    /// <summary>Null where neither flag was given.</summary>
    public Changes? Read(Call call)
    {
        if (!call.Has(hazard) && !call.Has(length))
        {
            return null;
        }

        Dictionary<string, double> hazards = call.Amounts(hazard, factor => factor >= 0, "factors of zero or more");
        Dictionary<string, double> lengths = call.Amounts(length, factor => factor > 0, "factors above zero");
        return new Changes
        {
            Hazards = hazards.ToDictionary(move => hazard.ParsePair(move.Key, ':'), move => move.Value),
            Lengths = lengths.ToDictionary(state => EscapedText.Unescape(state.Key), state => state.Value),
        };
    }
}
