using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Questions asked of every open subject.</summary>
public class FleetTests
{
    [Fact]
    public void Each_subject_gets_its_own_answer_and_like_ones_share_the_work()
    {
        SemiMarkovModel model = Fit(
            Enumerable.Range(0, 90).Select(i => new Stay("a", i % 3 == 0 ? 9 : 2 + (i % 2), i % 3 == 0 ? "b" : null) { Subject = $"{i}" })
        );
        int asked = 0;
        var each = model.Each(start => ++asked is var _ ? model.Forecast(start, 5) : null).ToList();
        Assert.Equal((60, 2), (each.Count, asked));
        Assert.All(each.Take(4).SelectMany(subject => subject.Answer.Zip(model.Forecast(Start.Subject(subject.Subject), 5))), pair =>
            Near(0, Math.Abs(pair.First.Mean - pair.Second.Mean) + Math.Abs(pair.First.Upper - pair.Second.Upper), 1e-13)
        );
    }

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void Many_ages_at_once_give_the_answers_of_each_alone(ExitModel exits)
    {
        SemiMarkovModel model = IO.ModelFile.Fit([Files.Example("pumps.csv")], null, new FitOptions { Exits = exits });
        var options = new DrawOptions { Draws = 99 };
        foreach (var (subject, answer) in model.Each(start => model.Forecast(start, 20, options)))
        {
            Near(
                0,
                answer
                    .Zip(model.Forecast(Start.Subject(subject), 20, options), (a, b) =>
                        Math.Abs(a.Mean - b.Mean) + Math.Abs(a.Lower - b.Lower) + Math.Abs(a.Mcse - b.Mcse)
                    )
                    .Max(),
                1e-12
            );
        }

        Assert.All(model.Each(start => model.Reach(["stopped"], start, 20, options)), own =>
            Near(model.Reach(["stopped"], Start.Subject(own.Subject), 20, options)[^1].Upper, own.Answer[^1].Upper, 1e-12)
        );
    }

    [Fact]
    public void On_dated_data_subjects_last_seen_earlier_are_carried_forward()
    {
        using var scratch = new Scratch();
        string file = scratch.Write(
            "d.csv",
            "id,date,state\na,2024-01-01,up\na,2024-01-04,down\na,2024-01-06,up\na,2024-01-08,up\nb,2024-01-02,down\nb,2024-01-03,up\nb,2024-01-05,up\n"
        );
        List<Row> each = Tool.Csv("forecast", file, "--each", "--horizon", "2"),
            own = Tool.Csv("forecast", file, "--subject", "b", "--horizon", "5");
        Assert.All(each.Where(row => row["id"] == "b").Zip(own.Skip(6)), pair =>
            Near(pair.Second.Number("mean"), pair.First.Number("mean"), 1e-13)
        );
        Tool census = Tool.Succeeds("census", file, "--horizon", "48h", "--format", "csv");
        Assert.Contains("Carried 1 subject", census.Error);
        Near(
            each.Where(row => row["time"] == "2" && row["state"] == "up").Sum(row => row.Number("mean")),
            Files.Parse(census.Output)[^1].Number("mean"),
            1e-12
        );
        Tool.Run("census", file, "--as-of", "2024-01-06").Fails(1, "'a'", "--until");
        Assert.Contains("own clock", Tool.Succeeds("census", Files.Case("tiny.csv"), "--horizon", "1").Error);
    }
}
