using System.Text;

namespace Sojourn.IO.Tables;

/// <summary>Names the files that are not read, by their first bytes.</summary>
internal static class Signatures
{
    /// <summary>The bytes from 0 to this one are control characters that text does not hold. The next is the tab.</summary>
    private const byte LastBinaryByte = 8;

    /// <summary>The format of a file with these first bytes, or null if it has none of the signatures.</summary>
    /// <param name="head">The first bytes, after any gzip has been undone.</param>
    /// <param name="text">The start of the file as text, whatever its encoding.</param>
    public static ForeignFormat? Recognise(ReadOnlySpan<byte> head, string text)
    {
        // A header may begin with any letters, so a short signature counts only in a file that is not text.
        bool isBinary = head.ContainsAnyInRange((byte)0, LastBinaryByte);
        string bytes = Encoding.Latin1.GetString(head);
        Signature[] unmistakable = Unmistakable();
        return Find(unmistakable, bytes) ?? Find(unmistakable, text.TrimStart()) ?? (isBinary ? Find(OfBinaryFiles(), bytes) : null);
    }

    private static ForeignFormat? Find(Signature[] signatures, string start) =>
        Array.Find(signatures, signature => signature.IsIn(start))?.Format;

    /// <summary>Signatures that are too long or too odd to begin a table by chance.</summary>
    private static Signature[] Unmistakable() =>
        [
            new(
                new("a Git LFS pointer", "Fetch the file that it stands for with 'git lfs pull', or download the raw file."),
                ["version https://git-lfs.github.com/spec/", "version https://hawser.github.com/spec/"]
            ),
            new(new("a git-annex pointer", "Fetch the file that it stands for with 'git annex get'."), ["/annex/objects/"]),
            new(Stata(), ["<stata_dta><header>"]),
            new(
                new("a SAS transport file (.xpt)", InR("haven::read_xpt")),
                ["HEADER RECORD*******LIB", "**COMPRESSED** **COMPRESSED**"]
            ),
            new(new("an SPSS portable file (.por)", InR("haven::read_por")), ["ASCII SPSS PORT FILE"], Offset: 40),

            // As text, an .rds file has "A", its format, and R's release in six digits. Then comes the oldest that can read it.
            new(Rds(), ["\n131840\n", "\n197888\n"], Offset: 10) { Prefix = "A\n" },
            new(RData(), ["RDA2\nA\n", "RDA3\nA\n"]),
            new(new("a PDF document", "Export the data from their source as CSV."), ["%PDF-1.", "%PDF-2."]),
            new(new("an HTML page saved as a web archive (.mht)", ForeignFormat.SaveAsWorkbook), ["MIME-Version: 1.0"]),

            // After the block size come the digits of pi, which begin each block.
            new(Packed("bzip2", "bunzip2"), ["1AY&SY"], Offset: 4) { Prefix = "BZh" },
            new(Packed("zstd", "unzstd"), ["\u0028\u00B5\u002F\u00FD"]),
        ];

    /// <summary>Signatures that count only in a file with control characters.</summary>
    private static Signature[] OfBinaryFiles() =>
        [
            // After the number of its release, an older Stata file has its byte order, a 1 and a 0.
            new(Stata(), ["\u0001\u0001\0", "\u0002\u0001\0"], Offset: 1),
            new(new("a SAS data set (.sas7bdat)", InR("haven::read_sas")), ["\u00C2\u00EA\u0081`\u00B3\u0014\u0011\u00CF"], Offset: 12),
            new(new("an SPSS file (.sav)", InR("haven::read_sav")), ["$FL2@(#)", "$FL3@(#)"]),
            new(Rds(), ["X\n\0\0\0", "B\n\u0002\0\0\0", "B\n\u0003\0\0\0"]),
            new(RData(), ["RDX2\n", "RDX3\n", "RDB2\n", "RDB3\n"]),
            new(
                new("an SQLite database", "Export a table with: sqlite3 -header -csv FILE 'select * from TABLE' > table.csv"),
                ["SQLite format 3\0"]
            ),
            new(new("a DuckDB database", "Export a table in DuckDB with: COPY TABLE_NAME TO 'table.csv'"), ["DUCK\u0040\0"], Offset: 8),
            new(new("an Access database", "Export a table from it as CSV."), ["Standard Jet DB\0", "Standard ACE DB\0"], Offset: 4),
            new(
                new("an Arrow or Feather file", "Convert it in Python with: pandas.read_feather(FILE).to_parquet('table.parquet')"),
                ["ARROW1\0\0", "FEA1\0\0\0\0"]
            ),
            new(new("an Arrow stream", "Write the table as Parquet or CSV."), ["\u00FF\u00FF\u00FF\u00FF"]),
            new(new("an Avro file", "Write the table as Parquet or CSV."), ["Obj\u0001"]),
            new(new("an HDF5 file", "Write the table as Parquet or CSV."), ["\u0089HDF\r\n"]),
            new(
                new("a Python pickle", "If you trust it, convert it with: pandas.read_pickle(FILE).to_csv('table.csv')"),
                ["\u0080\u0004\u0095", "\u0080\u0005\u0095"]
            ),
            new(Packed("xz", "unxz"), ["\u00FD7zXZ\0"]),
            new(Packed("LZ4", "unlz4"), ["\u0004\u0022\u004D\u0018"]),
            new(Packed("7z", "7z x"), ["7z\u00BC\u00AF\u0027\u001C"]),
            new(Packed("RAR", "unrar x"), ["Rar!\u001A\u0007"]),
            new(Packed("tar", "tar -xf"), ["ustar\0", "ustar  \0"], Offset: 257),
        ];

    private static ForeignFormat Stata() => new("a Stata file (.dta)", $"In Stata, use 'export delimited'. {InR("haven::read_dta")}");

    private static ForeignFormat Rds() => new("an R data file (.rds)", InR("readRDS"));

    private static ForeignFormat RData() =>
        new("an R data file (.RData or .rda)", "Convert it in R with: write.csv(get(load(FILE)), 'table.csv', row.names = FALSE)");

    private static ForeignFormat Packed(string method, string command) =>
        new($"a file packed with {method}", $"Unpack it first, with: {command} FILE");

    private static string InR(string reader) => $"Convert it in R with: write.csv({reader}(FILE), 'table.csv', row.names = FALSE)";

    /// <summary>A format whose files have one of these marks at an offset. Each character stands for the byte with its code.</summary>
    private sealed record Signature(ForeignFormat Format, string[] Marks, int Offset = 0)
    {
        /// <summary>What the file must also begin with.</summary>
        public string Prefix { get; init; } = "";

        public bool IsIn(string start) =>
            start.Length > Offset
            && start.StartsWith(Prefix, StringComparison.Ordinal)
            && Array.Exists(Marks, mark => start.AsSpan(Offset).StartsWith(mark, StringComparison.Ordinal));
    }
}
