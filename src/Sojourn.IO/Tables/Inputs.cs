using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>Several inputs, open together, each a file or a folder of Parquet files. No file may be among them twice.</summary>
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

    private static SojournException GivenTwice(InputPlace file) =>
        new(ErrorCode.DuplicateInput, $"{file} is given twice, which would count its stays twice. Give it once.") { Place = file };

    private static Input Open(string path)
    {
        if (path == "-" || !Directory.Exists(path))
        {
            return Input.Open(path);
        }

        var folder = new ParquetFolder(path);
        var input = Input.Spool(path, _ => { });
        input.Folder = folder;
        return input;
    }

    private void OpenAll(IEnumerable<string> paths)
    {
        var opened = new HashSet<string>();
        foreach (string path in paths)
        {
            Input input = Open(path);
            All.Add(input);
            foreach (InputPlace file in input.Folder?.Parts.Select(part => part.Place) ?? [input.Place])
            {
                if (!opened.Add(FilePaths.Resolve(file.File!)))
                {
                    throw GivenTwice(file);
                }
            }
        }
    }
}
