using System.Text;
using Sojourn.Diagnostics;

namespace Sojourn.IO.Tables;

/// <summary>Makes whatever goes wrong in reading an input into an error that says where.</summary>
internal static class ReadErrors
{
    /// <summary>Does some reading, and explains any failure of the file system, of decompression or of decoding.</summary>
    public static T Explained<T>(InputPlace place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsFailureToRead(error))
        {
            ErrorCode code = error is DecoderFallbackException ? ErrorCode.UnknownEncoding : ErrorCode.UnreadableFile;
            throw new SojournException(code, Explain(error, place), error).At(place);
        }
    }

    /// <summary>The same, and puts the place before any error of Sojourn's own that has none.</summary>
    public static T Placed<T>(InputPlace place, Func<T> read)
    {
        try
        {
            return Explained(place, read);
        }
        catch (SojournException error) when (!error.IsPlaced)
        {
            throw error.At(place);
        }
    }

    private static bool IsFailureToRead(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidDataException or DecoderFallbackException;

    private static Message Explain(Exception error, InputPlace place)
    {
        if (Directory.Exists(place.File))
        {
            return $"this is a folder. Name the files in it.";
        }

        return error switch
        {
            FileNotFoundException or DirectoryNotFoundException => $"there is no such file. Check its name and folder.",
            UnauthorizedAccessException => $"you are not allowed to read this file.",
            InvalidDataException => $"the compressed file is damaged or cut short. Fetch or save it again.",
            DecoderFallbackException =>
                $"the text is not in the encoding assumed. Name the right one with {Option.Encoding}, or save it as UTF-8.",
            _ => $"it could not be read: {error.Message}",
        };
    }
}
