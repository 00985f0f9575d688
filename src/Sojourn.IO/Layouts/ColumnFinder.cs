using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Finds the column for a <see cref="Role"/> in a header, by the name that the user gave or else by the usual names.</summary>
internal sealed class ColumnFinder
{
    private readonly Column[] columns;

    // Both of these are indexed by column, and hold its name in the forms that Role.Tiers uses.
    private readonly string[] keys;
    private readonly string[] lastWords;
    private RowSieve? sieve;

    /// <summary>The columns that no usual name finds.</summary>
    private Column[] passedOver = [];

    public ColumnFinder(Header header, ReadOptions options, SharedReading? shared = null)
    {
        Shared = shared ?? new SharedReading([]);
        Header = header;
        Options = options;
        columns = [.. header.Columns];
        keys = [.. header.Names.Select(KeyOf)];
        lastWords = [.. header.Names.Select(name => "*" + LastWordOf(name))];
    }

    public Header Header { get; }

    public ReadOptions Options { get; private set; }

    /// <summary>Whether <see cref="Role.FurtherTiers"/> count too.</summary>
    public bool UsesFurtherNames { get; private set; }

    public SharedReading Shared { get; }

    /// <summary>The user's filters, whose columns must be there.</summary>
    public RowSieve Sieve => sieve ??= new RowSieve(this);

    /// <summary>Whether a row that reads like the header is one. It is data where the names were supplied.</summary>
    public bool MayRepeatHeader => Header.IsInTable && !Options.NoHeader;

    /// <summary>Whether a row is one of data, and the filters keep it.</summary>
    public bool IsData(RowReader row)
    {
        bool isHeader = MayRepeatHeader && Header.IsRepeatedBy(row);
        return !isHeader && !row.IsBlank && Sieve.Keeps(row);
    }

    public ColumnFinder WithFurtherNames()
    {
        var copy = (ColumnFinder)MemberwiseClone();
        copy.UsesFurtherNames = true;
        return copy;
    }

    public ColumnFinder With(ReadOptions options)
    {
        var copy = (ColumnFinder)MemberwiseClone();
        copy.Options = options;
        return copy;
    }

    public ColumnFinder Without(Column[] unwanted)
    {
        var copy = (ColumnFinder)MemberwiseClone();
        copy.passedOver = unwanted;
        return copy;
    }

    /// <summary>Whether the user has named a column for nothing.</summary>
    public bool IsFree(Column column) => !IsTaken(column);

    /// <summary>Whether the user named a column for the role.</summary>
    public bool IsGiven(Role role) => !string.IsNullOrEmpty(role.Given(Options));

    /// <summary>Whether any column fits the role.</summary>
    public bool Has(Role role) => Candidates(role).Length > 0;

    /// <summary>Whether each of several roles has a column.</summary>
    public bool Has(params Role[] roles) => Array.TrueForAll(roles, Has);

    /// <summary>The columns that best fit a role.</summary>
    /// <param name="role">The role.</param>
    /// <param name="tiers">How many tiers of its usual names may be tried.</param>
    public Column[] Candidates(Role role, int tiers = int.MaxValue)
    {
        if (role.Given(Options) is string given)
        {
            return ColumnsCalled(given.Trim());
        }

        foreach (string tier in TiersOf(role).Take(tiers))
        {
            Column[] found = ColumnsWhere(column => HasNameIn(tier, column) && !IsTaken(column) && !passedOver.Contains(column));
            if (found.Length > 0)
            {
                return found;
            }
        }

        return [];
    }

    /// <summary>The one column for a role, or <see cref="Column.None"/>. One that the user named must be there.</summary>
    public Column Find(Role role)
    {
        Column[] found = Candidates(role);
        if (found.Length > 1)
        {
            throw Ambiguous(role, found);
        }

        if (found.Length == 1)
        {
            Header.Table.RequireFlat(Header.NameOf(found[0]));
            return found[0];
        }

        if (role.Given(Options) is { Length: > 0 } given)
        {
            throw new SojournException(
                ErrorCode.UnknownColumn,
                $"{role.Mention}: there is no column {Words.Quote(given)}.{Words.Suggest(given, Header.Names)} {Header.Listing}"
            );
        }

        return Column.None;
    }

    /// <summary>The one column for a role, which must be there.</summary>
    public Column Require(Role role)
    {
        Column column = Find(role);
        if (!column.Exists)
        {
            throw new SojournException(
                ErrorCode.MissingColumn,
                $"no column was found for {role.Mention}. {Header.Listing} {role.HowToName}"
            );
        }

        return column;
    }

    /// <summary>A name as it is compared: its letters and digits, in lower case.</summary>
    private static string KeyOf(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether a name is one of those that a tier holds, with spaces between them.</summary>
    private static bool Lists(ReadOnlySpan<char> tier, string name)
    {
        // Nearly every name fails this quick test.
        if (!tier.Contains(name, StringComparison.Ordinal))
        {
            return false;
        }

        foreach (Range listed in tier.Split(' '))
        {
            if (tier[listed].SequenceEqual(name))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>"id" for "loan_id", "Loan ID" and "LoanId", but not for "paid". A unit in brackets is passed over.</summary>
    private static string LastWordOf(string name)
    {
        int bracket = name.IndexOfAny(['(', '[']);
        string words = bracket > 0 ? name[..bracket].TrimEnd() : name;
        int start = words.Length;
        while (start > 0 && char.IsLetter(words[start - 1]))
        {
            bool isCamelCaseBoundary = start < words.Length && char.IsUpper(words[start]) && char.IsLower(words[start - 1]);
            if (isCamelCaseBoundary)
            {
                break;
            }

            start--;
        }

        return words[start..].ToLowerInvariant();
    }

    /// <summary>The columns with exactly this name or, if there are none, with this name but for case and punctuation.</summary>
    private Column[] ColumnsCalled(string name)
    {
        if (name.Length == 0)
        {
            return [];
        }

        Column[] exact = ColumnsWhere(column => Header.NameOf(column) == name);
        string key = KeyOf(name);
        return exact.Length > 0 || key.Length == 0 ? exact : ColumnsWhere(column => keys[column.Index] == key);
    }

    /// <summary>Rows with times show their layout without an id, and are still better read with the surest of its further names.</summary>
    private IEnumerable<string> TiersOf(Role role)
    {
        foreach (string tier in UsesFurtherNames ? [.. role.Tiers, .. role.FurtherTiers] : role.Tiers)
        {
            yield return tier;
        }

        if (role == Role.Id && !UsesFurtherNames && Options.Columns is null && (Has(Role.Time) || Has(Role.Start)))
        {
            yield return role.FurtherTiers[0];
        }
    }

    private Column[] ColumnsWhere(Predicate<Column> test) => Array.FindAll(columns, test);

    private bool HasNameIn(string tier, Column column) => Lists(tier, keys[column.Index]) || Lists(tier, lastWords[column.Index]);

    /// <summary>Whether the user has named the column for some role, or it is derived, so that it is not found for another.</summary>
    private bool IsTaken(Column column)
    {
        if (Header.Table.IsDerived(Header.NameOf(column)))
        {
            return true;
        }

        string key = keys[column.Index];
        return Array.Exists(Role.Nameable, role => role.Given(Options) is { Length: > 0 } given && KeyOf(given) == key)
            || Options.Covariates.Concat(Options.Observe).Any(name => KeyOf(name) == key);
    }

    private SojournException Ambiguous(Role role, Column[] found)
    {
        string[] names = Array.ConvertAll(found, Header.NameOf);
        bool haveOneName = names.Distinct().Count() == 1;
        Message cure = haveOneName ? Message.Plain("Rename all but one.") : $"Say which with {role.Mention}.";
        return new SojournException(ErrorCode.AmbiguousColumn, $"the columns {Words.List(names)} could each be {role.Mention}. {cure}");
    }
}
