using System.IO.Compression;
using System.Text;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.IO.Tables;

/// <summary>Tells a workbook from the other kinds of zip archive, and takes the one table out of an ordinary archive.</summary>
internal sealed class ZipContent : IDisposable
{
    private const int BufferBytes = 1 << 16;

    /// <summary>Where Strict Open XML has this in its namespaces, the usual kind has schemas.openxmlformats.org.</summary>
    private const string StrictNamespace = "purl.oclc.org/ooxml/officeDocument/relationships/officeDocument";

    private static readonly string[] SystemFiles = ["__MACOSX", "Thumbs.db", "desktop.ini"];
    private static readonly string[] DocumentNames = ["readme", "read_me", "license", "licence", "citation", "changelog"];
    private static readonly string[] DocumentExtensions = [".md", ".pdf", ".htm", ".html", ".doc", ".docx", ".rtf", ".png", ".jpg"];

    private readonly ZipArchive archive;

    /// <param name="file">The archive, which must be able to seek.</param>
    /// <param name="storedBytes">The size of the file that the user gave, of which this may be a part.</param>
    public ZipContent(Stream file, long storedBytes)
    {
        try
        {
            archive = new ZipArchive(file, ZipArchiveMode.Read);

            // An entry is never read beyond the length that it declares.
            if (FormatLimits.ExpandsTooFar(storedBytes, archive.Entries.Sum(entry => (double)(ulong)entry.Length)))
            {
                throw FormatLimits.TooExpanded();
            }

            RefuseOtherDocuments();
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(error);
        }
    }

    public bool IsWorkbook => Has("[Content_Types].xml") || Has("xl/workbook.xml");

    /// <summary>Whether a file begins with an entry or, being an empty archive, with the end of its directory.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>Copies out the one table.</summary>
    /// <param name="notes">Gains a note if other files are passed over.</param>
    public ByteStore ExtractTable(List<Note> notes)
    {
        ZipArchiveEntry table = ChooseTable(notes);
        if (table.IsEncrypted)
        {
            throw new SojournException(ErrorCode.UnreadableFile, $"this zip archive has a password. Unpack it, and give the table in it.");
        }

        try
        {
            return ByteStore.Holding(copy => CopyVerified(table, copy));
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(error);
        }
    }

    public void Dispose() => archive.Dispose();

    private static bool IsDamage(Exception error) =>
        error is InvalidDataException or IOException or ArgumentException or NotSupportedException or OverflowException;

    private static SojournException Damaged(Exception cause) =>
        new(
            ErrorCode.UnreadableFile,
            $"this looks like a workbook or a zip archive, but is damaged, cut short or packed by a rare method "
                + $"({Words.Quote(cause.Message)}). Fetch or save it again, or unpack it.",
            cause
        );

    private static void CopyVerified(ZipArchiveEntry entry, Stream copy)
    {
        using Stream content = entry.Open();
        byte[] buffer = new byte[BufferBytes];
        uint checksum = 0;
        long length = 0;
        for (int read = content.Read(buffer); read > 0 && length <= entry.Length; read = content.Read(buffer))
        {
            checksum = Crc32.Append(checksum, buffer.AsSpan(0, read));
            length += read;
            copy.Write(buffer, 0, read);
        }

        if (checksum != entry.Crc32 || length != entry.Length)
        {
            throw new InvalidDataException("The checksum is wrong.");
        }
    }

    /// <summary>Whether an entry is a folder, or a file that an operating system or an open editor left there.</summary>
    private static bool IsClutter(ZipArchiveEntry entry)
    {
        string[] parts = entry.FullName.Split('/', '\\');
        string name = parts[^1];
        return name is "" or ['.', ..] or ['~', '$', ..] || parts.Intersect(SystemFiles, StringComparer.OrdinalIgnoreCase).Any();
    }

    private static bool IsDocumentation(ZipArchiveEntry entry)
    {
        string extension = Path.GetExtension(entry.Name).ToLowerInvariant();
        string name = Path.GetFileNameWithoutExtension(entry.Name).ToLowerInvariant();
        return DocumentExtensions.Contains(extension) || (extension is "" or ".txt" && DocumentNames.Contains(name));
    }

    private static string NamesOf(IEnumerable<ZipArchiveEntry> entries) => Words.List(entries.Select(entry => entry.FullName));

    private ZipArchiveEntry ChooseTable(List<Note> notes)
    {
        ZipArchiveEntry[] files = [.. archive.Entries.Where(entry => !IsClutter(entry))];
        ZipArchiveEntry[] tables = files.Length == 1 ? files : Array.FindAll(files, entry => !IsDocumentation(entry));
        if (tables.Length == 0)
        {
            string content = files.Length == 0 ? "is empty" : $"holds no table, only {NamesOf(files)}";
            throw new SojournException(ErrorCode.NotATable, $"this zip archive {content}. Did its export fail?");
        }

        if (tables.Length > 1)
        {
            throw new SojournException(
                ErrorCode.NotATable,
                $"this zip archive holds {Words.Count(tables.Length, "file")}: {NamesOf(tables)}. Unpack it, and name those to be read."
            );
        }

        if (files.Length > 1)
        {
            Message text = $"Read {NamesOf(tables)} from the zip archive, and passed over {NamesOf(files.Except(tables))}.";
            notes.Add(new Note(NoteCode.FileFormat, text));
        }

        return tables[0];
    }

    private void RefuseOtherDocuments()
    {
        ForeignFormat? format = FindOtherDocument();
        if (format is not null)
        {
            throw format.Refusal();
        }
    }

    private ForeignFormat? FindOtherDocument()
    {
        const string SaveAs = ForeignFormat.SaveAsWorkbook;
        const string CopyTable = "Copy the table into a spreadsheet, and save that as CSV or .xlsx.";
        (string Entry, string Content, ForeignFormat Format)[] marks =
        [
            ("xl/workbook.bin", "", new("an Excel binary workbook (.xlsb)", SaveAs)),
            ("word/document.xml", "", new("a Word document", CopyTable)),
            ("ppt/presentation.xml", "", new("a PowerPoint presentation", CopyTable)),
            ("_rels/.rels", StrictNamespace, new("a Strict Open XML workbook", SaveAs)),
            ("xl/workbook.xml", "\"http://purl.oclc.org/ooxml/spreadsheetml/main\"", new("a Strict Open XML workbook", SaveAs)),
            ("mimetype", "opendocument.spreadsheet", new("an OpenDocument spreadsheet (.ods)", SaveAs)),
            ("mimetype", "opendocument", new("an OpenDocument file", CopyTable)),
            ("Index/Document.iwa", "", new("an Apple Numbers or Pages document", "Export the table from it as CSV.")),
        ];
        return Array.Find(marks, mark => Has(mark.Entry) && StartOf(mark.Entry).Contains(mark.Content, StringComparison.Ordinal)).Format;
    }

    private bool Has(string entryName) => Find(entryName) is not null;

    private ZipArchiveEntry? Find(string entryName) =>
        archive.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(entryName, StringComparison.OrdinalIgnoreCase));

    private string StartOf(string entryName) => Encoding.UTF8.GetString(Input.ReadHead(Find(entryName)!.Open()));
}
