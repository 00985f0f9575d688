namespace Sojourn.Hazards;

/// <summary>Lends each thread that asks about a subject a <see cref="DrawMemory"/>, and keeps a bounded number for later ones.</summary>
internal sealed class DrawMemoryPool
{
    private static readonly int MaxKept = Math.Max(8, Environment.ProcessorCount);

    private readonly Stack<DrawMemory> idle = [];

    public DrawMemory Rent()
    {
        lock (idle)
        {
            return idle.TryPop(out DrawMemory? memory) ? memory : new DrawMemory();
        }
    }

    public void Return(DrawMemory memory)
    {
        lock (idle)
        {
            if (idle.Count < MaxKept && !memory.IsOverfull)
            {
                idle.Push(memory);
            }
        }
    }
}
