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
    /// <summary><see cref="Words.Number"/> writes a whole number in full only below this.</summary>
    private const double MaxCode = 1e12;

    /// <summary>The full-width forms of ASCII's characters lie this far above them in Unicode.</summary>
    private const int FullWidthOffset = 0xFEE0;

    /// <summary>The spellings of a missing value, besides the empty one, where the options give none.</summary>
    public static readonly IReadOnlyList<string> UsualMissing = ["NA", "N/A", "NaN", "null", "#N/A", "<NA>", @"\N"];

    /// <summary>Each distinct text of a cell. Its index here is also its index in <see cref="spellings"/>.</summary>
    private readonly NamePool cells = new();
    private readonly List<Spelling> spellings = [];
    private readonly Dictionary<string, int> indexOf;
    private readonly HashSet<string> missing;
    private readonly HashSet<string> censored;
    private readonly bool isCaseSensitive;

    /// <summary>For each state, its name in a saved model, or null if it is new.</summary>
    private readonly List<string?> savedNames = [];

    public StateNames(HistoryOptions options)
    {
        isCaseSensitive = options.CaseSensitive;
        StringComparer comparer = isCaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        indexOf = new Dictionary<string, int>(comparer);
        IEnumerable<string> missingNames = (options.Missing ?? UsualMissing).Select(name => name.Trim());
        missing = new HashSet<string>(missingNames, comparer) { "" };
        censored = new HashSet<string>((options.Censored ?? []).Select(name => WithPlainCode(Clean(name))), comparer);
    }

    public int Count => savedNames.Count;

    /// <summary>A name as it is compared: without the blanks around it, and with accents joined to their letters.</summary>
    public static string Clean(string name)
    {
        // Normalisation throws on the non-character U+FFFE.
        bool staysAsItIs = Ascii.IsValid(name) || name.Contains('\uFFFE');
        return (staysAsItIs ? name : name.Normalize()).Trim();
    }

    /// <summary>The state that a cell names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowState Intern(ReadOnlySpan<byte> name)
    {
        int index = cells.Intern(name);
        if (index == spellings.Count)
        {
            AddSpelling(cells[index]);
        }

        ref Spelling spelling = ref CollectionsMarshal.AsSpan(spellings)[index];
        spelling.Rows++;
        return spelling.State;
    }

    /// <summary>The state with this name. Null is a missing state.</summary>
    public RowState Intern(string? name) => Intern(Encoding.UTF8.GetBytes(name ?? ""));

    /// <summary>Numbers a state of a saved model, whose spelling then stands however the rows spell it.</summary>
    public int AddSaved(string name)
    {
        int state = FindOrAdd(name);
        savedNames[state] ??= name;
        return state;
    }

    /// <summary>The name by which a state was first numbered. Unlike <see cref="NameOf"/>, it is the same all through a pass.</summary>
    public string FirstNameOf(int state) => indexOf.First(entry => entry.Value == state).Key;

    /// <summary>Whether two names are of one state.</summary>
    public bool AreSame(string name, string other) => indexOf.Comparer.Equals(WithPlainCode(Clean(name)), WithPlainCode(Clean(other)));

    /// <summary>The state's saved name, or else its commonest spelling so far.</summary>
    public string NameOf(int state) => savedNames[state] ?? SpellingsOf(RowState.Of(state))[0];

    /// <summary>The spellings other than the empty one that were taken as missing.</summary>
    public IEnumerable<string> MissingSpellings() => SpellingsOf(RowState.Missing).Where(name => name.Length > 0);

    public IEnumerable<Note> Notes()
    {
        var nameByLook = new Dictionary<string, string>(indexOf.Comparer);
        for (int state = 0; state < Count; state++)
        {
            string name = NameOf(state);
            string look = WithoutDecoration(name);
            if (!nameByLook.TryAdd(look, name))
            {
                string both = Words.List([nameByLook[look], name]);
                yield return new Note(
                    NoteCode.SimilarStates,
                    $"{both} look alike, and were read as two states. If they are one, spell them the same.",
                    isWarning: true
                );
            }

            string[] others = [.. SpellingsOf(RowState.Of(state)).Where(spelling => spelling != name)];
            if (others.Length > 0)
            {
                yield return new Note(
                    NoteCode.SpellingsMerged,
                    $"{Words.List(others)} was read as {Words.Quote(name)}. If they are different states, add {Option.CaseSensitive}.",
                    isWarning: true
                );
            }
        }
    }

    /// <summary>A name without what a reader overlooks: a last full stop, quotes, spaces, underscores and the width of letters.</summary>
    private static string WithoutDecoration(string name)
    {
        var bare = new StringBuilder();
        foreach (char written in name.TrimEnd('.').Trim('"'))
        {
            bool isFullWidth = written is >= '\uFF01' and <= '\uFF5E';
            char plain = isFullWidth ? (char)(written - FullWidthOffset) : written;
            if (plain is not (' ' or '\u00A0' or '\u200B' or '_'))
            {
                bare.Append(plain);
            }
        }

        return bare.ToString();
    }

    /// <summary>Makes a code such as 2.0 or +2 plain. A column with empty cells is often written with a decimal point.</summary>
    private static string WithPlainCode(string name)
    {
        if (!name.AsSpan().ContainsAny('.', '+'))
        {
            return name;
        }

        bool isNumber = double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double code);
        bool isCode = isNumber && code == Math.Round(code) && Math.Abs(code) < MaxCode;
        return isCode ? Words.Number(code) : name;
    }

    /// <summary>A state's spellings, the commonest first. Ties go by descending code points, which puts lower case first.</summary>
    private List<string> SpellingsOf(RowState state)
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
        names.Sort(CommonestFirst);
        return names;

        int CommonestFirst(string first, string second)
        {
            int byRows = rows[second].CompareTo(rows[first]);
            return byRows != 0 ? byRows : string.CompareOrdinal(second, first);
        }
    }

    private void AddSpelling(string cell)
    {
        string name = Clean(cell);
        spellings.Add(new Spelling { Name = name, State = StateCalled(name) });
    }

    private RowState StateCalled(string name)
    {
        if (censored.Contains(WithPlainCode(name)))
        {
            return RowState.Censored;
        }

        return missing.Contains(name) ? RowState.Missing : RowState.Of(FindOrAdd(name));
    }

    private int FindOrAdd(string name)
    {
        string key = isCaseSensitive ? name : WithPlainCode(name);
        if (indexOf.TryGetValue(key, out int known))
        {
            return known;
        }

        if (Count == Limits.MaxStates)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"there are more than {Words.Count(Limits.MaxStates, "state")}, such as {Words.List(indexOf.Keys.Take(3))}: "
                    + $"is {Option.State} the right column?"
            );
        }

        int state = Count;
        indexOf.Add(key, state);
        savedNames.Add(null);
        return state;
    }

    /// <summary>One way in which cells write a state, and on how many rows.</summary>
    private struct Spelling
    {
        public string Name;
        public RowState State;
        public long Rows;
    }
}
