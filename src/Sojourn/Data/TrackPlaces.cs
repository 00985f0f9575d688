using Sojourn.Wording;

namespace Sojourn.Data;

/// <summary>How an error refers to one subject's series. Data without ids have a single series, whose id is empty.</summary>
internal static class TrackPlaces
{
    public static string QuotedIdOr(this Track track, string withoutId) => track.Id.Length > 0 ? Words.Quote(track.Id) : withoutId;

    public static InputPlace? AsPlace(this Track track) => track.Id.Length > 0 ? InputPlace.OfSubject(track.Id) : null;
}
