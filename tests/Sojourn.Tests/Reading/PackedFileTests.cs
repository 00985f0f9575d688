using System.IO.Compression;
using static Sojourn.Tests.Archives;
using static Sojourn.Tests.FileBytes;
using static Sojourn.Tests.SampleFormats;

namespace Sojourn.Tests;

/// <summary>Gzip files and zip archives, whole and damaged.</summary>
public sealed class PackedFileTests
{
    /// <summary>The length of the header and the first two rows of <see cref="SampleLog.Csv"/>, in UTF-8.</summary>
    private const int FirstRowsBytes = 14 + 20 + 20;

    [Fact]
    public void Every_sample_gives_the_same_stays() => Assert.All(All.Values, file => Assert.Equal(SampleLog.Stays, Read(file).Stays));

    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void A_gzip_file_that_is_cut_anywhere_but_between_members_is_refused(CompressionLevel level)
    {
        byte[] first = Gzip(Csv[..FirstRowsBytes], level);
        byte[] file = [.. first, .. Gzip(Csv[FirstRowsBytes..], level)];

        Assert.Equal(SampleLog.Stays, Read(file).Stays);
        foreach (int length in Enumerable.Range(2, file.Length - 2).Where(length => length != first.Length))
        {
            AssertRefused(file[..length], "unreadable-file", "cut short");
        }
    }

    [Fact]
    public void A_long_gzip_file_is_checked_to_its_end()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 30_000).Select(row => $"{row},0,up\n");
        byte[] file = Gzip(Utf8("id,time,state\n" + string.Concat(rows)), CompressionLevel.NoCompression);

        Assert.Equal(30_000, Read(file).Stays.Count());
        AssertRefused(file[..^1], "unreadable-file", "cut short");
        AssertRefused(file[..(file.Length / 2)], "unreadable-file", "cut short");
    }

    [Fact]
    public void A_changed_byte_in_a_gzip_file_never_changes_its_stays()
    {
        byte[] file = [.. Gzip(Csv[..FirstRowsBytes]), .. Gzip(Csv[FirstRowsBytes..])];

        AssertDamageShows(file);
    }

    [Fact]
    public void A_changed_byte_in_a_zip_archive_never_changes_its_stays() =>
        AssertDamageShows(Zip(CompressionLevel.NoCompression, ("log.csv", Csv)));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 10_240)]
    [InlineData('\n', 1)]
    public void Padding_after_a_gzip_file_is_passed_over(int padding, int count) =>
        Assert.Equal(SampleLog.Stays, Read([.. Gzip(Csv), .. Enumerable.Repeat((byte)padding, count)]).Stays);

    [Fact]
    public void What_the_system_adds_to_a_zip_archive_is_passed_over()
    {
        byte[] file = Zip(("data/", []), ("data/.DS_Store", [0]), ("__MACOSX/data/._log.csv", [0]), ("data/log.csv", Csv));

        Assert.Equal(SampleLog.Stays, Read(file).Stays);
    }

    [Fact]
    public void A_document_beside_the_table_brings_a_note() => AssertNoted(Zip(("README.txt", [65]), ("log.csv", Csv)), "README.txt");

    [Fact]
    public void Several_tables_in_a_zip_archive_are_listed() =>
        AssertRefused(Zip(("a.csv", Csv), ("b.csv", Csv)), "not-a-table", "'a.csv'", "'b.csv'");

    [Fact]
    public void Other_formats_may_be_packed_too()
    {
        using var scratch = new Scratch();
        byte[] workbook = File.ReadAllBytes(SampleWorkbook.Write(scratch["t.xlsx"]));
        byte[][] files = [Zip(("t.xlsx", workbook)), Gzip(workbook), Zip(("t.xes.gz", Gzip(Xes))), Gzip(Zip(("t.json", Json)))];

        Assert.All(files, file => Assert.Equal(SampleLog.Stays, Read(file).Stays));
    }

    [Fact]
    public void A_file_that_is_packed_twice_in_one_way_is_refused()
    {
        AssertRefused(Gzip(Gzip(Csv)), "limit-exceeded", "gzip file inside");
        AssertRefused(Zip(("t.zip", Zip(("t.csv", Csv)))), "limit-exceeded", "zip archive inside");
    }

    [Fact]
    public void A_file_that_expands_too_far_is_refused()
    {
        byte[] blanks = new byte[65 << 20];
        Array.Fill(blanks, (byte)' ');
        Utf8("[{").CopyTo(blanks, 0);

        AssertRefused(Gzip(blanks), "limit-exceeded", "500 times");
        AssertRefused(Zip(("t.json", blanks)), "limit-exceeded", "500 times");
    }

    private static void AssertDamageShows(byte[] file)
    {
        for (int position = 0; position < file.Length; position++)
        {
            byte[] changed = [.. file];
            changed[position] ^= 1;
            try
            {
                Assert.Equal(SampleLog.Stays, Read(changed).Stays);
            }
            catch (SojournException)
            {
                // Either outcome is right, as some bytes, such as those of a time stamp, are not part of the content.
            }
        }
    }
}
