using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>A kind of file that is not read.</summary>
/// <param name="Name">What such a file is, with its article.</param>
/// <param name="Cure">How to get a table from it.</param>
internal sealed record ForeignFormat(string Name, string Cure)
{
    public const string SaveAsWorkbook = "Open it in Excel or LibreOffice, and save it as CSV or as an ordinary Excel workbook (.xlsx).";

    public SojournException Refusal() => new(ErrorCode.NotATable, $"this is {Name}, not a table that Sojourn reads. {Cure}");
}
