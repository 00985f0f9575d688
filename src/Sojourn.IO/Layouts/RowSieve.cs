using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Applies <see cref="ReadOptions.Where"/> to the rows of one table.</summary>
internal sealed class RowSieve
{
    /// <summary>So many distinct cells of a column are remembered, with their verdicts. They also serve for suggestions.</summary>
    private const int MaxRememberedCells = 4096;

    private readonly Test[] tests;

    public RowSieve(ColumnFinder finder) =>
        tests = [.. finder.Options.Where.Select(filter => new Test(filter, finder.Require(Role.Filtered.NamedAs(filter.Column))))];

    public bool IsEmpty => tests.Length == 0;

    /// <summary>A sentence on each of the values that no row of any table had.</summary>
    public static IEnumerable<Message> UnmatchedValues(IReadOnlyList<RowFilter> filters, RowSieve[] sieves)
    {
        for (int index = 0; index < filters.Count; index++)
        {
            Test[] alike = [.. sieves.Select(sieve => sieve.tests[index])];
            string[] seen = [.. alike.SelectMany(test => test.Seen).Where(text => text.Length > 0).Distinct()];
            foreach (string value in filters[index].Values.Where(value => !Array.Exists(alike, test => test.HasMatched(value))))
            {
                string suggestion = Words.Suggest(value, seen);
                string help = suggestion.Length > 0 || seen.Length == 0 ? suggestion : $" It holds {Words.List(seen)}.";
                yield return $"No row has {Words.Quote(value)} in column {Words.Quote(filters[index].Column)}.{help}";
            }
        }
    }

    public bool Reads(Column column) => Array.Exists(tests, test => test.Column == column);

    /// <summary>Every test sees every row, so that each knows which of its values occur.</summary>
    public bool Keeps(RowReader row)
    {
        bool keeps = true;
        foreach (Test test in tests)
        {
            keeps &= test.Keeps(row);
        }

        return keeps;
    }

    private sealed class Test(RowFilter filter, Column column)
    {
        private readonly HashSet<string> values = new(filter.Values.Select(KeyOf), StringComparer.OrdinalIgnoreCase);
        private readonly HashSet<string> matched = new(StringComparer.OrdinalIgnoreCase);

        // A cell's index in the pool is also its index in both lists.
        private readonly NamePool cells = new();
        private readonly List<bool> verdicts = [];

        public List<string> Seen { get; } = [];

        public Column Column => column;

        public bool HasMatched(string value) => matched.Contains(KeyOf(value));

        public bool Keeps(RowReader row)
        {
            if (cells.Count == MaxRememberedCells)
            {
                return Judge(row.Text(column));
            }

            int index = cells.Intern(row[column]);
            if (index == verdicts.Count)
            {
                Seen.Add(row.Text(column));
                verdicts.Add(Judge(Seen[index]));
            }

            return verdicts[index];
        }

        private static string KeyOf(string text) => YesOrNo.PlainCode(StateNames.Clean(text));

        private bool Judge(string text)
        {
            string key = KeyOf(text);
            bool matches = values.Contains(key);
            if (matches)
            {
                matched.Add(key);
            }

            return matches != filter.Excludes;
        }
    }
}
