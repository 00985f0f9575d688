using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Sojourn.Diagnostics;
using Sojourn.IO.Tables;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>Parses a model or prior file, however its editor saved it.</summary>
internal static class JsonInput
{
    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    public static JsonPlace Parse(Input input) => Input.Guard(input.Name, () => Parse(ReadUtf8(input), input.Name));

    private static Memory<byte> ReadUtf8(Input input)
    {
        using var bytes = new MemoryStream();
        using (Stream text = input.OpenText())
        {
            text.CopyTo(bytes);
        }

        Memory<byte> json = bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
        if (Utf8.IsValid(json.Span))
        {
            return json;
        }

        string western = TextEncodings.AsWestern(json.Span)
            ?? throw new SojournException(ErrorCode.UnknownEncoding, $"the text is not UTF-8. Save it as UTF-8.")
                .At(InputPlace.OfFile(input.Name));
        return Encoding.UTF8.GetBytes(western);
    }

    private static JsonPlace Parse(Memory<byte> json, string file)
    {
        // The parser counts lines by line feeds, and some editors end lines with a carriage return alone.
        if (!json.Span.Contains((byte)'\n'))
        {
            json.Span.Replace((byte)'\r', (byte)'\n');
        }

        var options = new JsonDocumentOptions
        {
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
            AllowDuplicateProperties = false,
        };
        try
        {
            return new JsonPlace(JsonDocument.Parse(json, options).RootElement, file);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            Message problem = $"this is not valid JSON. {Explain(error, json.Span)}";
            throw new SojournException(ErrorCode.InvalidJson, problem, error).At(PlaceOf(error, file));
        }
    }

    private static InputPlace PlaceOf(Exception error, string file)
    {
        if (error is not JsonException { LineNumber: long linesBefore })
        {
            return InputPlace.OfFile(file);
        }

        long line = linesBefore + 1;
        return new InputPlace($"{file}, line {line}") { File = file, Line = line };
    }

    private static string Explain(Exception error, ReadOnlySpan<byte> json)
    {
        ReadOnlySpan<byte> content = json.TrimStart(Blanks);
        if (content.IsEmpty)
        {
            return "The file is empty.";
        }

        if (content.StartsWith("```"u8))
        {
            return "Remove the Markdown code fence (```) around it.";
        }

        // The parser's message ends with a position that counts lines from 0.
        return Words.Printable(error.Message.Split(" LineNumber:")[0]);
    }
}
