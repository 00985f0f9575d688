using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>Several inputs, open together. No file may be among them twice.</summary>
internal sealed class Inputs : IDisposable
{
    public Inputs(IEnumerable<string> paths)
    {
        try
        {
            OpenAll(paths);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public List<Input> All { get; } = [];

    public void Dispose()
    {
        foreach (Input input in All)
        {
            input.Dispose();
        }
    }

    private static SojournException GivenTwice(Input input) =>
        new(ErrorCode.DuplicateInput, $"{input.Name} is given twice, which would count its stays twice. Give it once.")
        {
            Place = input.Place,
        };

    private void OpenAll(IEnumerable<string> paths)
    {
        var opened = new HashSet<string>();
        foreach (string path in paths)
        {
            var input = Input.Open(path);
            All.Add(input);
            if (!opened.Add(FilePaths.Resolve(path)))
            {
                throw GivenTwice(input);
            }
        }
    }
}
