using System.Buffers;
using System.Text;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Reads a row's group and covariates, and numbers their combination. <see cref="Profiles.Texts"/> gives its form.</summary>
internal sealed class ProfileColumns
{
    private const byte Separator = (byte)Profiles.Separator;

    private readonly Column group;
    private readonly Covariate[] covariates;

    /// <summary>The user's spellings of a missing value, or null for the usual ones.</summary>
    private readonly string[]? missing;
    private readonly ArrayBufferWriter<byte> text = new();

    private ProfileColumns(ColumnFinder finder, Column group, IEnumerable<Column> columns)
    {
        this.group = group;
        missing = finder.Options.Missing?.ToArray();
        covariates = [.. columns.Select(column => CovariateIn(column, finder))];
    }

    /// <summary>The rows without a group make a group of this name.</summary>
    private static ReadOnlySpan<byte> MissingGroup => "(missing)"u8;

    /// <summary>The group and the covariates that the options ask for, as yet without values.</summary>
    public static Profiles Of(ReadOptions options) => Profiles.Of(options, options.Observe);

    /// <summary>Takes the columns of the group and the covariates; null if there are none.</summary>
    public static ProfileColumns? OfProfile(ColumnFinder finder, ColumnUses uses)
    {
        ReadOptions options = finder.Options;
        if (!Of(options).Any)
        {
            return null;
        }

        Column group = options.By is null ? Column.None : finder.Require(Role.Group.NamedAs(options.By));
        IEnumerable<Column> covariates = Of(options).Covariates.Select(name => uses.Required(Role.Covariate.NamedAs(name)));
        var columns = new ProfileColumns(finder, group, covariates);

        // A subject may be its own group, so that column may be the id too.
        if (group != finder.Find(Role.Id))
        {
            uses.Take(Role.Group, group);
        }

        return columns;
    }

    /// <summary>Takes the tracked columns, which are read like a profile without a group; null if there are none.</summary>
    public static ProfileColumns? OfTracked(ColumnFinder finder, ColumnUses uses)
    {
        var columns = new List<Column>();
        foreach ((string name, Option namedBy) in finder.Options.TrackedColumns())
        {
            // A balance may be both a covariate and the amount that is added up.
            Role role = new Role(EnumNames.Of(namedBy), namedBy, _ => name);
            Column column = finder.Require(role);
            columns.Add(uses.IsUsed(column) ? column : uses.Take(role, column));
        }

        return columns.Count == 0 ? null : new ProfileColumns(finder, Column.None, columns);
    }

    /// <returns>The index that the pool gives to the row's values.</returns>
    public int Read(RowReader row, NamePool pool)
    {
        text.ResetWrittenCount();
        if (group.Exists)
        {
            Append(IsMissing(row, group) ? MissingGroup : row.Name(group));
        }

        foreach (Covariate covariate in covariates)
        {
            ReadOnlySpan<byte> cell = IsMissing(row, covariate.Column) ? [] : row.Name(covariate.Column);
            text.Write([Separator]);
            Append(covariate.Numbers is null ? cell : InInvariantForm(cell, covariate.Numbers));
        }

        return pool.Intern(text.WrittenSpan);
    }

    private static Covariate CovariateIn(Column column, ColumnFinder finder)
    {
        bool hasNumbers = finder.Header.Values(column).Any(NumberText.LooksLikeNumber);
        return new Covariate(column, hasNumbers ? new NumberColumn(finder.Header, finder.Options, Option.Covariates, column) : null);
    }

    /// <summary>Rewrites a number that may have a decimal comma or grouped thousands. Any other cell stays as it is.</summary>
    private static ReadOnlySpan<byte> InInvariantForm(ReadOnlySpan<byte> cell, NumberColumn numbers)
    {
        bool mayBeLocal = numbers.DecimalComma == true || cell.ContainsAny(", "u8);
        return mayBeLocal && numbers.TryRead(cell, out double value) ? Encoding.ASCII.GetBytes(JsonText.Of(value)) : cell;
    }

    private bool IsMissing(RowReader row, Column column)
    {
        ReadOnlySpan<byte> cell = row[column];
        if (missing is not null)
        {
            return cell.IsEmpty || missing.Contains(row.Text(column), StringComparer.OrdinalIgnoreCase);
        }

        // Unlike a time, a category may well be "none".
        return MissingCells.IsMissing(cell) && !Ascii.EqualsIgnoreCase(cell, "none");
    }

    private void Append(ReadOnlySpan<byte> value)
    {
        Span<byte> copy = text.GetSpan(value.Length)[..value.Length];
        value.Replace(copy, Separator, (byte)' ');
        text.Advance(value.Length);
    }

    /// <summary>A covariate's column, with a reader of numbers if its first rows hold any.</summary>
    private sealed record Covariate(Column Column, NumberColumn? Numbers);
}
