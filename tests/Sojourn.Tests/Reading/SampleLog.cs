using System.Globalization;

namespace Sojourn.Tests;

/// <summary>One small event log with an accented name, as text and as typed rows, and the stays that it holds.</summary>
internal static class SampleLog
{
    public const string Csv = "id,time,state\n1,2024-02-27,marche\n1,2024-03-01,arrêt\n2,2024-03-02,marche\n2,2024-03-09,marche\n";

    public static readonly Entry[] Entries = [.. Files.Parse(Csv).Select(ToEntry)];

    /// <summary>In days. 2024 is a leap year, so from 27 February to 1 March is 3.</summary>
    public static readonly Stay[] Stays =
    [
        new("marche", 3, "arrêt") { Subject = "1" },
        new("arrêt", 0) { Subject = "1" },
        new("marche", 7) { Subject = "2" },
    ];

    private static Entry ToEntry(Row row) =>
        new()
        {
            Id = (int)row.Number("id"),
            Time = DateTime.Parse(row["time"], CultureInfo.InvariantCulture),
            State = row["state"],
        };

    public sealed class Entry
    {
        public int Id { get; set; }

        public DateTime Time { get; set; }

        public string State { get; set; }
    }
}
