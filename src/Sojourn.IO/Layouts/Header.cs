using System.Text;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>One row of a table taken as its header: finds columns by role, and gives the rows below.</summary>
internal sealed class Header
{
    private readonly string[] keys,
        lastWords;
    private readonly int rowsAbove;

    public Header(Table table, List<SampleRow> sample, int row, ReadOptions options)
        : this(table, options, sample[row].Line, sample[row].Cells, sample[(row + 1)..]) => rowsAbove = row;

    private Header(Table table, ReadOptions options, long line, string[] names, List<SampleRow> sample)
    {
        (Table, Options, Line, Names, Sample) = (table, options, line, names, sample);
        keys = Array.ConvertAll(names, Key);
        lastWords = Array.ConvertAll(names, LastWord);
    }

    public Table Table { get; }

    public ReadOptions Options { get; }

    /// <summary>The header's line, or 0 for a bare list of states.</summary>
    public long Line { get; }

    public string[] Names { get; }

    /// <summary>The first rows below the header.</summary>
    public List<SampleRow> Sample { get; }

    public IEnumerable<Note> Notes =>
        rowsAbove > 0 ? [new Note($"Took {Table.Describe(Line)} as the header, and passed over {Words.Count(rowsAbove, "row")} above it.")]
        : Line == 0 ? [new Note($"Took the first row of {Table.Name} as a state and not as a header, for it occurs again below.")]
        : [];

    public string Listing => $"The columns are {Words.List(Names.Where(name => name.Length > 0), 20)}.";

    /// <summary>In a single column, a first row that recurs below is data.</summary>
    public Header OrNone() =>
        Names.Length == 1 && Options.Observe.Count == 0 && Candidates(Role.State).Length == 0 && Sample.Exists(row => row[0] == Names[0])
            ? new Header(Table, Options, 0, ["state"], [new SampleRow(Line, Names), .. Sample])
            : this;

    public bool Has(Role role) => Candidates(role).Length > 0;

    public bool IsGiven(Role role) => role.Given(Options) is { Length: > 0 };

    /// <summary>The columns that best fit a role, by the user's choice or else by the first tiers of its usual names.</summary>
    public int[] Candidates(Role role, int tiers = int.MaxValue)
    {
        if (role.Given(Options)?.Trim() is string given)
        {
            int[] exact = Where(column => given.Length > 0 && Names[column] == given);
            return exact.Length > 0 ? exact : Where(column => keys[column].Length > 0 && keys[column] == Key(given));
        }

        foreach (string tier in role.Tiers.Take(tiers))
        {
            string[] usual = tier.Split(' ');
            int[] found = Where(column => (usual.Contains(keys[column]) || usual.Contains(lastWords[column])) && !IsTaken(column));
            if (found.Length > 0)
            {
                return found;
            }
        }

        return [];
    }

    /// <summary>The column for a role, or −1.</summary>
    public int Find(Role role)
    {
        int[] found = Candidates(role);
        return found.Length == 1 ? found[0]
            : found.Length > 1
                ? throw new SojournException(
                    $"the columns {Words.List(found.Select(column => Names[column]))} could each be --{role.Flag}. "
                        + (
                            found.DistinctBy(column => Names[column]).Count() == 1
                                ? "Rename all but one."
                                : $"Say which with --{role.Flag}."
                        )
                )
            : IsGiven(role) ? throw NoSuchColumn(role.Given(Options)!, role.Flag)
            : -1;
    }

    public int Require(Role role) =>
        Find(role) is >= 0 and int column
            ? column
            : throw new SojournException($"no column was found for --{role.Flag}. {Listing} Name it with --{role.Flag}.");

    /// <summary>The column that a user named with a flag.</summary>
    public int Named(string name, string flag) => Require(new Role(flag, _ => name));

    public IEnumerable<string> Values(int column) => Sample.Select(row => row[column]).Where(cell => cell.Length > 0);

    /// <summary>A reader whose next row is the first below the header.</summary>
    public RowReader OpenBelow(IProgress<double>? progress = null)
    {
        RowReader reader = Table.Open(progress);
        while (reader.Line < Line && reader.Next()) { }

        reader.Columns = Names.Length;
        return reader;
    }

    /// <summary>Every cell of some columns that is not empty, for questions that only the whole column can settle.</summary>
    public IEnumerable<(long Line, string Text)> Scan(params int[] columns)
    {
        using RowReader reader = OpenBelow();
        while (reader.Next())
        {
            foreach (int column in columns)
            {
                if (!reader[column].IsEmpty)
                {
                    yield return (reader.Line, reader.Text(column));
                }
            }
        }
    }

    public bool IsRepeatedBy(RowReader reader)
    {
        for (int column = 0; column < Names.Length; column++)
        {
            if (!reader[column].SequenceEqual(Encoding.UTF8.GetBytes(Names[column])))
            {
                return false;
            }
        }

        return true;
    }

    private static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>"id" for "loan_id", "Loan ID" and "LoanId", but not for "paid". A unit in brackets is passed over.</summary>
    private static string LastWord(string name)
    {
        name = name.IndexOfAny(['(', '[']) is > 0 and int bracket ? name[..bracket].TrimEnd() : name;
        int start = name.Length;
        while (
            start > 0
            && char.IsLetter(name[start - 1])
            && !(start < name.Length && char.IsUpper(name[start]) && char.IsLower(name[start - 1]))
        )
        {
            start--;
        }

        return "*" + name[start..].ToLowerInvariant();
    }

    private SojournException NoSuchColumn(string name, string flag) =>
        new($"--{flag}: there is no column {Words.Quote(name)}.{Words.Suggest(name, Names)} {Listing}");

    /// <summary>Whether the user has named the column for some role, so that it is not found for another.</summary>
    private bool IsTaken(int column) =>
        Array.Exists(Role.All, role => role.Given(Options) is { Length: > 0 } given && Key(given) == keys[column])
        || Options.Covariates.Concat(Options.Observe).Any(name => Key(name) == keys[column]);

    private int[] Where(Func<int, bool> test) => [.. Enumerable.Range(0, Names.Length).Where(test)];
}
