using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Ingestion;

/// <summary>Numbers the states of one pass: trims their names, recognises missing ones and merges spellings.</summary>
internal sealed class StateNames
{
    private static readonly string[] UsualMissing = ["NA", "N/A", "NaN", "null"];

    private readonly NamePool pool = new();
    private readonly List<Spelling> spellings = [];
    private readonly Dictionary<string, int> states;
    private readonly HashSet<string> missing;
    private readonly bool caseSensitive;
    private readonly List<string?> settledNames = [];

    public StateNames(HistoryOptions options)
    {
        StringComparer comparer = options.CaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        caseSensitive = options.CaseSensitive;
        states = new Dictionary<string, int>(comparer);
        missing = new HashSet<string>((options.Missing ?? UsualMissing).Select(name => name.Trim()), comparer) { "" };
    }

    public int Count => settledNames.Count;

    /// <summary>A name as it is compared: without the blanks around it, and with accents joined to their letters.</summary>
    public static string Clean(string name) => (Ascii.IsValid(name) || name.Contains('\uFFFE') ? name : name.Normalize()).Trim();

    /// <summary>The state's number, or <see cref="HistoryRow.Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ReadOnlySpan<byte> name)
    {
        int index = pool.Intern(name);
        if (index == spellings.Count)
        {
            AddSpelling(Clean(pool[index]));
        }

        ref Spelling spelling = ref CollectionsMarshal.AsSpan(spellings)[index];
        spelling.Rows++;
        return spelling.State;
    }

    public int Intern(string? name) => Intern(Encoding.UTF8.GetBytes(name ?? ""));

    /// <summary>Numbers a state of a saved model, whose spelling then stands.</summary>
    public int Settle(string name)
    {
        int state = Number(name);
        settledNames[state] ??= name;
        return state;
    }

    /// <summary>The state's commonest spelling so far.</summary>
    public string NameOf(int state) => settledNames[state] ?? SpellingsOf(state)[0];

    public IEnumerable<Note> Notes()
    {
        var bareNames = new Dictionary<string, string>(states.Comparer);
        for (int state = 0; state < Count; state++)
        {
            string name = NameOf(state);
            string bare = string.Concat(
                name.TrimEnd('.')
                    .Trim('"')
                    .Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c)
                    .Where(c => c is not (' ' or '\u00A0' or '\u200B' or '_'))
            );
            if (!bareNames.TryAdd(bare, name))
            {
                yield return new Note(
                    $"{Words.List([bareNames[bare], name])} look alike, and were read as two states. If they are one, spell them the same.",
                    IsWarning: true
                );
            }

            string[] others = [.. SpellingsOf(state).Where(spelling => spelling != name)];
            if (others.Length > 0)
            {
                yield return new Note(
                    $"{Words.List(others)} was read as {Words.Quote(name)}. If they are different states, add --case-sensitive.",
                    IsWarning: true
                );
            }
        }
    }

    /// <summary>The spellings other than the empty one that were taken as missing.</summary>
    public IEnumerable<string> MissingSpellings() => SpellingsOf(HistoryRow.Missing).Where(name => name.Length > 0);

    private List<string> SpellingsOf(int state)
    {
        var rows = new Dictionary<string, long>();
        foreach (Spelling spelling in spellings)
        {
            if (spelling.State == state)
            {
                rows[spelling.Name] = rows.GetValueOrDefault(spelling.Name) + spelling.Rows;
            }
        }

        List<string> names = [.. rows.Keys];
        names.Sort((a, b) => rows[a] != rows[b] ? rows[b].CompareTo(rows[a]) : string.CompareOrdinal(b, a));
        return names;
    }

    private void AddSpelling(string name) =>
        spellings.Add(new Spelling { Name = name, State = missing.Contains(name) ? HistoryRow.Missing : Number(name) });

    private int Number(string name)
    {
        // A column with empty cells often writes the code 2 as 2.0.
        name =
            !caseSensitive
            && name.AsSpan().ContainsAny('.', '+')
            && double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double code)
            && code == Math.Round(code)
            && Math.Abs(code) < 1e12
                ? Words.Number(code)
                : name;
        if (!states.TryGetValue(name, out int state))
        {
            if (Count == Limits.MaxStates)
            {
                throw new SojournException(
                    $"there are more than {Words.Count(Limits.MaxStates, "state")}, such as {Words.List(states.Keys.Take(3))}: is --state the right column?"
                );
            }

            states.Add(name, state = Count);
            settledNames.Add(null);
        }

        return state;
    }

    private struct Spelling
    {
        public string Name;
        public int State;
        public long Rows;
    }
}
