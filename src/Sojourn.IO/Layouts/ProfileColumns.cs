using System.Buffers;
using System.Text;
using Sojourn.Data;
using Sojourn.Ingestion;
using Sojourn.IO.Cells;
using Sojourn.IO.Tables;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO.Layouts;

/// <summary>Reads a row's group and covariates, and numbers their combination.</summary>
internal sealed class ProfileColumns
{
    private static readonly byte[] NoGroup = "(missing)"u8.ToArray();

    private readonly int group;
    private readonly int[] covariates;
    private readonly NumberColumn?[] numbers;
    private readonly string[]? missing;
    private readonly ArrayBufferWriter<byte> text = new();

    public ProfileColumns(Header header, Func<string, int, int> use)
    {
        ReadOptions options = header.Options;
        group = options.By is null ? -1 : header.Named(options.By, "by");
        covariates = [.. options.Covariates.Select(name => use("covariates", header.Named(name, "covariates")))];
        missing = options.Missing?.ToArray();

        // A subject may be its own group, so that column may be the id too.
        _ = group == header.Find(Role.Id) ? group : use("by", group);
        numbers =
        [
            .. covariates.Select(column =>
                header.Values(column).Any(NumberColumn.LooksLikeNumber) ? new NumberColumn(header, "covariates", column) : null
            ),
        ];
    }

    public static Profiles Of(ReadOptions options) =>
        options.Categorical.Except(options.Observe).Except(options.Covariates).FirstOrDefault() is string stray
            ? throw new SojournException($"--categorical: {Words.Quote(stray)} is not among --covariates. Name it in both.")
            : new Profiles(options.By, [.. options.Covariates], [.. options.Categorical]);

    public int Read(RowReader row, RowSink sink)
    {
        text.ResetWrittenCount();
        Append(
            group < 0 ? []
            : IsMissing(row, group) ? NoGroup
            : row.Name(group)
        );
        for (int i = 0; i < covariates.Length; i++)
        {
            ReadOnlySpan<byte> cell = IsMissing(row, covariates[i]) ? [] : row.Name(covariates[i]);
            text.Write([(byte)Profiles.Separator]);
            Append(
                numbers[i] is NumberColumn column
                && (column.DecimalComma == true || cell.ContainsAny(", "u8))
                && column.TryRead(cell, out double value)
                    ? Encoding.ASCII.GetBytes(JsonText.Of(value))
                    : cell
            );
        }

        return sink.Profiles.Intern(text.WrittenSpan);
    }

    private bool IsMissing(RowReader row, int column) =>
        missing is null
            ? TimeColumns.IsNothing(row[column]) && !Ascii.EqualsIgnoreCase(row[column], "none")
            : row[column].IsEmpty || missing.Contains(row.Text(column), StringComparer.OrdinalIgnoreCase);

    private void Append(ReadOnlySpan<byte> value)
    {
        Span<byte> copy = text.GetSpan(value.Length)[..value.Length];
        value.Replace(copy, (byte)Profiles.Separator, (byte)' ');
        text.Advance(value.Length);
    }
}
