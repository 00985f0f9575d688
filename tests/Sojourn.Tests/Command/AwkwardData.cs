namespace Sojourn.Tests;

/// <summary>Tables whose states have names that a page or a chart might mishandle.</summary>
internal static class AwkwardData
{
    /// <summary>The name of a state, which must be shown as it is and never taken as HTML.</summary>
    public const string MarkupName = "<b>x</b>";

    /// <summary>The example fleet, with that name for one of its three states.</summary>
    public static string Fleet() => File.ReadAllText(Files.Example("fleet.csv")).Replace("degraded", MarkupName);

    /// <summary>Forty subjects that go round a ring of thirty states, of which one has that name and one a very long name.</summary>
    public static string ManyStates()
    {
        var random = new Random(1);
        List<string> lines = ["id,time,state\n"];
        for (int id = 0; id < 40; id++)
        {
            int time = 0;
            int state = 0;
            for (int row = 0; row < 40; row++)
            {
                time += random.Next(1, 9);
                state = (state + random.Next(1, 4)) % 30;
                lines.Add($"{id},{time},{NameOf(state)}\n");
            }
        }

        return string.Concat(lines);
    }

    private static string NameOf(int state) =>
        state switch
        {
            0 => MarkupName,
            7 => "Awaiting_confirmation_from_the_customers_regional_procurement_office",
            _ => $"state {state}",
        };
}
