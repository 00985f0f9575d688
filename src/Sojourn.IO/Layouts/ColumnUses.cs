using Sojourn.Diagnostics;
using Sojourn.IO.Tables;

namespace Sojourn.IO.Layouts;

/// <summary>The columns that a layout reads, each in one role.</summary>
internal sealed class ColumnUses(ColumnFinder finder)
{
    private readonly List<Use> uses = [];

    /// <summary>The named columns that nothing reads.</summary>
    public IEnumerable<Column> Unused => finder.Header.Columns.Where(column => finder.Header.NameOf(column).Length > 0 && !IsUsed(column));

    /// <summary>Finds and takes the column for a role, or gives <see cref="Column.None"/>.</summary>
    public Column Optional(Role role) => Take(role, finder.Find(role));

    /// <summary>Finds and takes the column for a role, which must be there.</summary>
    public Column Required(Role role) => Take(role, finder.Require(role));

    /// <summary>Takes a column for a role, and refuses one that already has another.</summary>
    public Column Take(Role role, Column column)
    {
        if (!column.Exists)
        {
            return column;
        }

        if (uses.Find(use => use.Column == column) is Use earlier)
        {
            throw new SojournException(
                ErrorCode.ConflictingOptions,
                $"the column {finder.Header.Quoted(column)} cannot be both {earlier.Role.Mention} and {role.Mention}. "
                    + $"{finder.Header.Listing}"
            );
        }

        uses.Add(new Use(role, column));
        return column;
    }

    /// <summary>The column that was taken under a role's option, or <see cref="Column.None"/>.</summary>
    public Column ColumnOf(Role role) => uses.Find(use => use.Role.NamedBy == role.NamedBy)?.Column ?? Column.None;

    public bool IsUsed(Column column) => uses.Exists(use => use.Column == column);

    /// <summary>A phrase for each column other than the group and the covariates, such as "time from 'changed_at'".</summary>
    public IEnumerable<string> Phrases() =>
        uses.Where(use => use.Role.NamedBy is not (Option.Covariates or Option.By))
            .Select(use => $"{use.Role.Label} from {finder.Header.Quoted(use.Column)}");

    private sealed record Use(Role Role, Column Column);
}
