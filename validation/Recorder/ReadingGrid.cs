using System.Text;
using System.Text.Json;

namespace Sojourn.Recorder;

/// <summary>The stored reading cases, and seeded tables of every layout: clean, damaged, and in two parts that continue a model.</summary>
internal static class ReadingGrid
{
    private const int Tables = 2400;

    private static readonly string[] Flags = """
        |||||||--until 9|--until 2024-01-20|--max-gap 2|--first-stay unknown|--under-way 1|--step 2|--step 1w|--step 0.5|--half-life 5
        --missing c,NA|--case-sensitive|--absorbing c|--covariates x|--by x|--weight x|--id ''|--date-format dmy|--decimal comma|--layout stays
        """.Split('|', '\n');

    private static readonly string[] OddCells =
    [
        .. "|NA|A| b |2.0|-1|0|1|7|1,250|1e9|x|cens|total|9999-12-31|01/02/2024|13/01/2024|20240105|18:30|'=a|\"a|\"a\"\"b\"|é".Split('|'),
    ];

    public static void Record(Transcript transcript)
    {
        RecordStoredCases(transcript);
        for (int seed = 0; seed < Tables; seed++)
        {
            var random = new Random(seed);
            List<string[]> rows = new SeededTable(random).Rows();
            string flags = $"{SeededTable.FlagsFor(rows[0])} {Flags[random.Next(Flags.Length)]}";
            Damage(rows, random);
            string delimiter = random.GetItems([",", ",", ",", ";", "\t"], 1)[0];

            transcript.Input("table.csv", Text(rows, delimiter));
            transcript.Run($"show table.csv --table stays --format csv {flags}");

            // The parts overlap by up to two rows, as when an export is sent again.
            int cut = random.Next(2, Math.Max(3, rows.Count));
            int resume = Math.Max(1, cut - random.Next(3));
            transcript.Input("early.csv", Text(rows.Take(cut), delimiter));
            transcript.Input("late.csv", Text(rows.Skip(resume).Prepend(rows[0]), delimiter));
            if (transcript.Run($"fit early.csv {flags} --prior firm.json -o early.json"))
            {
                transcript.Run("fit early.json late.csv -o whole.json");
            }
        }
    }

    private static void RecordStoredCases(Transcript transcript)
    {
        // A fixed prior leaves nothing to learn, which keeps the fits quick and the saved models short.
        const string Firm = """{"holding": {"family": "geometric", "p": 0.3}, "precision": 1}""";
        transcript.Input("firm.json", $$"""{"states": {"a": {{Firm}}, "b": {{Firm}}, "c": {{Firm}} } }""");
        using JsonDocument cases = JsonDocument.Parse(File.ReadAllText("cases/reading.json"));
        foreach (JsonElement stored in cases.RootElement.EnumerateArray())
        {
            transcript.Input("table.csv", stored.GetProperty("text").GetString()!);
            transcript.Run($"show table.csv --table stays {string.Join(' ', stored.GetProperty("args").EnumerateArray())}");
        }
    }

    /// <summary>Makes up to two faults of the kinds that exports have. A third of the tables stay clean.</summary>
    private static void Damage(List<string[]> rows, Random random)
    {
        for (int faults = random.Next(3); faults > 0; faults--)
        {
            int row = random.Next(1, rows.Count);
            switch (random.Next(10))
            {
                case 0:
                    rows.Reverse(1, rows.Count - 1);
                    break;
                case 1:
                    rows.Insert(row, rows[random.Next(rows.Count)]);
                    break;
                case 2:
                    rows.Insert(random.Next(rows.Count), random.GetItems(["", "Export"], 1));
                    break;
                case 3:
                    rows[row] = [.. rows[row], "extra"];
                    break;
                case 4 when rows.Count > 2:
                    rows.RemoveAt(row);
                    break;
                default:
                    rows[row][random.Next(rows[row].Length)] = OddCells[random.Next(OddCells.Length)];
                    break;
            }
        }
    }

    private static string Text(IEnumerable<string[]> rows, string delimiter)
    {
        var text = new StringBuilder();
        foreach (string[] row in rows)
        {
            text.AppendJoin(delimiter, row).Append('\n');
        }

        return text.ToString();
    }
}
