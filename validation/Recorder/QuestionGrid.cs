namespace Sojourn.Recorder;

/// <summary>Every question, from every kind of start, on every kind of model.</summary>
internal static class QuestionGrid
{
    private const string Ahead = "--horizon 6 --draws 40 --format csv";

    private static readonly Kind[] Kinds =
    [
        new("examples/pumps.csv", "running", "stopped", "P02"),
        new("examples/pumps.csv --exits by-duration --first-stay unknown --unit day", "degraded", "stopped", "P02"),
        new("examples/pumps.csv --half-life 200 --allow running:scrapped --absorbing scrapped", "running", "scrapped", "P02"),
        new("examples/fleet.csv", "degraded", "stopped", "HIL-01"),
        new("examples/fleet.csv --by site --under-way 2024-01-10", "degraded", "stopped", "HIL-01"),
        new("examples/tickets.csv --step 6h", "new", "solved", "T1001"),
        new("examples/patients.csv", "ward", "dead", "3"),
        new("examples/patients.csv --covariates age,sex --until 12", "ward", "dead", "3", "--given age=70 --versus age=99"),
        new("examples/patients.csv --by treatment --covariates sex", "ward", "dead", "3", "--given treatment=control --versus treatment=x"),
        new("cases/tiny.csv --prior cases/tiny-prior.json", "up", "down", "a"),
        new("examples/factory.json", "1", "3", "a"),
        new("cases/tiny-prior.json", "up", "down", "a"),
        new("examples/sensor.csv --observe vibration --hidden 3 --first-stay unknown --sweeps 15 --until 400", "2", "1", "a"),
        new("examples/sensor.csv --observe vibration --changepoints --until 200 --sweeps 15", "1", "2", "a"),
        new("examples/inspections.csv --panel --exits by-duration --until 120 --sweeps 15", "running", "stopped", "P02"),
        new("examples/inspections.csv --panel --exact stopped --until 90 --sweeps 15", "running", "stopped", "P02"),
        new("examples/inspections.csv --observe state --emission categorical --until 40 --sweeps 15", "running", "stopped", "P02"),
    ];

    public static void Record(Transcript transcript)
    {
        foreach (Kind kind in Kinds)
        {
            AskOfRows(transcript, kind);

            // A saved model answers without a new fit, which keeps the grid quick.
            bool saved = transcript.Run($"fit {kind.Input} -o model.json");
            Ask(transcript, saved ? kind with { Input = "model.json" } : kind);
        }

        foreach (string stored in Directory.GetFiles("formats", "*.json").Order(StringComparer.Ordinal))
        {
            transcript.Run($"fit {stored} -o again.json --no-subjects");
            Ask(transcript, new Kind(stored, "a", "b", "m0"));
        }

        transcript.Run("decode examples/sensor.csv --observe vibration --hidden 2,3 --sweeps 15 --until 300");
        transcript.Run("forecast examples/factory.json --from 1 --horizon 3000 --format csv");
        transcript.Run("reach examples/tickets.csv --to solved --horizon 6000 --draws 16 --step 1h --quantiles 0.5,0.99");
    }

    private static void AskOfRows(Transcript transcript, Kind kind)
    {
        transcript.Run($"report {kind.Input} --up {kind.From} --draws 100 -o -");
        transcript.Run($"check {kind.Input} --format csv");
        transcript.Run($"decode {kind.Input} --format csv");
        transcript.Run($"show {kind.Input} --table stays --format csv");
        transcript.Run($"forecast {kind.Input} --from {kind.From} {Ahead}");
    }

    private static void Ask(Transcript transcript, Kind kind)
    {
        string fresh = $"--from {kind.From}";
        string[] starts = ["", fresh, $"{fresh} --elapsed 2", $"--subject {kind.Subject}", "--each"];
        string[] questions =
        [
            $"forecast {Ahead}",
            $"forecast --observations {Ahead}",
            $"forecast --method paths {Ahead}",
            $"reach --to {kind.To} {Ahead}",
            $"reach --to {kind.To} --quantiles 0.1,0.9 {Ahead}",
            $"time --value {kind.From}=2,{kind.To}=-1 --discount 0.01 {Ahead}",
            $"reliability --up {kind.From} {Ahead}",
            "longrun --draws 16 --format csv",
        ];
        foreach (string question in questions)
        {
            foreach (string start in starts)
            {
                transcript.Run($"{question} {kind.Input} {start}");
            }
        }

        string[] others =
        [
            "forecast --draws 16",
            $"forecast {fresh} --elapsed 400 {Ahead}",
            $"forecast {fresh} --horizon 2 --draws 3 --raw --format json",
            $"forecast {fresh} {kind.Comparison} {Ahead}",
            $"forecast {fresh} --overall {Ahead}",
            $"forecast {fresh} --horizon 6 --draws 40 -o chart.svg",
            $"reach {fresh} --to {kind.To} --draws 16 -o chart.svg",
            $"time {fresh} --value {kind.From}:{kind.To}=5 {Ahead}",
            $"reliability {fresh} --up {kind.From} --draws 16",
            $"census {Ahead}",
            $"census --arrivals {kind.From}=0.5 {Ahead}",
            $"census --as-of 2000 {Ahead}",
            "census --horizon 6 --draws 40 -o chart.svg",
            $"simulate {fresh} --elapsed 3 --paths 5 --horizon 40",
            "simulate --paths 5",
            $"report {fresh} --horizon 6 --draws 40 -o -",
            "show --table counts",
            "show --table transitions --draws 40 --format csv",
            "show --table holding --draws 16 --format csv",
            $"show --table exits {Ahead}",
            "show --table effects --draws 40",
            "show --table effects --draws 40 --format csv",
            "show --table emissions --format csv",
        ];
        foreach (string question in others)
        {
            transcript.Run($"{question} {kind.Input}");
        }
    }

    /// <summary>A model's input and flags, with a state to start in, a state to reach and one of its subjects.</summary>
    private sealed record Kind(string Input, string From, string To, string Subject, string Comparison = "--given x=1");
}
