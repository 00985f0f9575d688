using Sojourn.IO.Files;

namespace Sojourn.IO.Tables;

/// <summary>Several inputs, open together.</summary>
internal sealed class Inputs : IDisposable
{
    public Inputs(IEnumerable<string> paths)
    {
        var seen = new HashSet<string>();
        try
        {
            foreach (string path in paths)
            {
                All.Add(Input.Open(path));
                if (!seen.Add(AtomicFile.Resolve(path)))
                {
                    throw new SojournException($"{All[^1].Name} is given twice, which would count its stays twice. Give it once.");
                }
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public List<Input> All { get; } = [];

    public void Dispose() => All.ForEach(input => input.Dispose());
}
