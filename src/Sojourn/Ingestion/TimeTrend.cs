namespace Sojourn.Ingestion;

/// <summary>How the times of one table run from row to row.</summary>
internal struct TimeTrend
{
    public long Rises;
    public long Falls;
    public long Ties;

    /// <summary>The falls that the end of summer time could explain.</summary>
    public long FallsAtClockChange;

    /// <summary>Times that never rise and sometimes fall are those of a table with its newest row first.</summary>
    public readonly bool IsNewestFirst => Rises == 0 && Falls > 0;

    public void Add(double before, double after)
    {
        if (after > before)
        {
            Rises++;
        }
        else if (after < before)
        {
            Falls++;
        }
        else
        {
            Ties++;
        }
    }
}
