using System.Text;
using static Sojourn.Tests.FileBytes;

namespace Sojourn.Tests;

/// <summary>Files that are not read are refused by name. Each sample is the start of a file, with a character for each byte.</summary>
public sealed class ForeignFileTests
{
    [Theory]
    [InlineData("<!DOCTYPE html>\n<html><body>Sign in</body></html>", "HTML")]
    [InlineData("\r\n<table border=1><tr><td>id</td></tr></table>", "HTML")]
    [InlineData("<?xml version=\"1.0\"?><!-- <log> --><html xmlns=\"x\">", "HTML")]
    [InlineData("<?xml version=\"1.0\"?><?mso-application progid=\"Excel.Sheet\"?><ss:Workbook>", "Excel 2003")]
    [InlineData("<rows><row id=\"1\"/></rows>", "XML")]
    [InlineData("<log><entry>started</entry></log>", "XML")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", "git lfs pull")]
    [InlineData("<stata_dta><header><release>118</release>", "Stata")]
    [InlineData("r\u0002\u0001\0\u0003\0", "Stata")]
    [InlineData("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081`\u00B3\u0014\u0011\u00CF", "SAS")]
    [InlineData("HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!", "SAS")]
    [InlineData("$FL2@(#) SPSS DATA FILE\u0002\0\0\0", "SPSS")]
    [InlineData("X\n\0\0\0\u0003", "readRDS")]
    [InlineData("A\n3\n262658\n197888\n5\nUTF-8\n", "readRDS")]
    [InlineData("RDX3\nX\n\0\0\0\u0003", ".RData")]
    [InlineData("SQLite format 3\0", "SQLite")]
    [InlineData("ARROW1\0\0", "Feather")]
    [InlineData("%PDF-1.7\n", "PDF")]
    [InlineData("BZh91AY&SY", "bzip2")]
    [InlineData("\u00FD7zXZ\0", "xz")]
    [InlineData("(\u00B5/\u00FD$", "zstd")]
    [InlineData("7z\u00BC\u00AF'\u001C\0\u0004", "7z")]
    public void A_foreign_file_is_named_also_when_gzipped(string start, string name)
    {
        byte[] file = Encoding.Latin1.GetBytes(start);

        AssertRefused(file, "not-a-table", name);
        AssertRefused(Archives.Gzip(file), "not-a-table", name);
    }

    [Theory]
    [InlineData("xl/workbook.bin", "", ".xlsb")]
    [InlineData("mimetype", "application/vnd.oasis.opendocument.spreadsheet", ".ods")]
    [InlineData("xl/workbook.xml", "<workbook xmlns=\"http://purl.oclc.org/ooxml/spreadsheetml/main\"/>", "Strict Open XML")]
    public void A_foreign_spreadsheet_is_named(string entry, string content, string name) =>
        AssertRefused(Archives.Zip((entry, Utf8(content))), "not-a-table", name, ".xlsx");

    [Theory]
    [InlineData("BZh9")]
    [InlineData("ARROW1")]
    [InlineData("FEA1")]
    [InlineData("RDX2")]
    [InlineData("$FL2")]
    [InlineData("PK")]
    [InlineData("%PDF")]
    [InlineData("SQLite format 3")]
    [InlineData("version")]
    [InlineData("<table>")]
    [InlineData("<html>")]
    [InlineData("<5 years")]
    [InlineData("[1]")]
    [InlineData("[row]")]
    public void A_header_that_begins_like_a_signature_is_read(string firstName)
    {
        byte[] file = Utf8($"{firstName},id,time,state,note\nx,1,0,up,<b>late</b>\nx,1,2,down,\n");

        Assert.Equal(["up", "down"], Read(file).Stays.Select(stay => stay.State));
    }
}
