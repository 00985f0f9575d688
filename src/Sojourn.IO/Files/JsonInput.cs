using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Sojourn.IO.Tables;
using Sojourn.Storage;
using Sojourn.Wording;

namespace Sojourn.IO.Files;

/// <summary>Parses a model or prior file, however its editor saved it.</summary>
internal static class JsonInput
{
    public static JsonPlace Parse(Input input) => Input.Guard(input.Name, () =>
        {
            using var bytes = new MemoryStream();
            using (Stream text = input.OpenText())
            {
                text.CopyTo(bytes);
            }

            Memory<byte> json = bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
            if (!Utf8.IsValid(json.Span))
            {
                json = Encoding.UTF8.GetBytes(
                    TextEncodings.AsWestern(json.Span)
                        ?? throw new SojournException($"{input.Name}: the text is not UTF-8. Save it as UTF-8.")
                );
            }

            if (!json.Span.Contains((byte)'\n'))
            {
                json.Span.Replace((byte)'\r', (byte)'\n');
            }

            try
            {
                var options = new JsonDocumentOptions
                {
                    CommentHandling = JsonCommentHandling.Skip,
                    AllowTrailingCommas = true,
                    AllowDuplicateProperties = false,
                };
                return new JsonPlace(JsonDocument.Parse(json, options).RootElement, input.Name);
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException)
            {
                string place = error is JsonException { LineNumber: long line } ? $"{input.Name}, line {line + 1}" : input.Name;
                string cause =
                    json.Span.Trim(" \t\r\n"u8).IsEmpty ? "The file is empty."
                    : json.Span.TrimStart(" \t\r\n"u8).StartsWith("```"u8) ? "Remove the Markdown code fence (```) around it."
                    : Words.Printable(error.Message.Split(" LineNumber:")[0]);
                throw new SojournException($"{place}: this is not valid JSON. {cause}", error);
            }
        });
}
