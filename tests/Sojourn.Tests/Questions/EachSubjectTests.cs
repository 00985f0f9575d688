using Sojourn.IO;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>Questions asked of every open subject. Each answer must be the one that the subject gets when it is asked alone.</summary>
public class EachSubjectTests
{
    private static readonly DrawOptions FewDraws = new() { Draws = 99 };

    [Fact]
    public void Subjects_in_one_state_at_one_age_share_the_work()
    {
        SemiMarkovModel model = SixtyOpenAtTwoAges();
        int timesAsked = 0;
        Answer<ForecastRow> CountedForecast(Start start)
        {
            timesAsked++;
            return model.Forecast(start, 5);
        }

        var answers = model.Each(CountedForecast).ToList();

        Assert.Equal(60, answers.Count);
        Assert.Equal(2, timesAsked);
    }

    [Fact]
    public void Subjects_that_share_the_work_each_get_their_own_answer()
    {
        SemiMarkovModel model = SixtyOpenAtTwoAges();

        foreach ((string subject, Answer<ForecastRow> answer) in model.Each(start => model.Forecast(start, 5)).Take(4))
        {
            foreach ((ForecastRow alone, ForecastRow row) in model.Forecast(Start.Subject(subject), 5).Zip(answer))
            {
                Near(0, Math.Abs(alone.Mean - row.Mean) + Math.Abs(alone.Upper - row.Upper), 1e-13);
            }
        }
    }

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void Many_ages_at_once_give_the_forecast_of_each_alone(ExitModel exits)
    {
        SemiMarkovModel model = FitPumps(exits);
        Answer<ForecastRow> Forecast(Start start) => model.Forecast(start, 20, FewDraws);

        foreach ((string subject, Answer<ForecastRow> answer) in model.Each(Forecast))
        {
            foreach ((ForecastRow alone, ForecastRow row) in Forecast(Start.Subject(subject)).Zip(answer))
            {
                Near(0, Math.Abs(alone.Mean - row.Mean) + Math.Abs(alone.Lower - row.Lower) + Math.Abs(alone.Mcse - row.Mcse), 1e-12);
            }
        }
    }

    [Theory]
    [InlineData(ExitModel.Independent)]
    [InlineData(ExitModel.ByDuration)]
    public void Many_ages_at_once_give_the_first_passage_of_each_alone(ExitModel exits)
    {
        SemiMarkovModel model = FitPumps(exits);
        Answer<ReachRow> Reach(Start start) => model.Reach(["stopped"], start, 20, FewDraws);

        foreach ((string subject, Answer<ReachRow> answer) in model.Each(Reach))
        {
            Near(Reach(Start.Subject(subject))[^1].Upper, answer[^1].Upper, 1e-12);
        }
    }

    private static SemiMarkovModel FitPumps(ExitModel exits) =>
        ModelFile.Fit([Files.Example("pumps.csv")], null, new FitOptions { Exits = exits });

    /// <summary>Of 90 subjects, every third has been absorbed. The others have been in a for 2 or 3 steps.</summary>
    private static SemiMarkovModel SixtyOpenAtTwoAges()
    {
        static Stay StayOf(int subject)
        {
            Stay stay = subject % 3 == 0 ? new Stay("a", 9, "b") : new Stay("a", 2 + (subject % 2));
            return stay with { Subject = $"{subject}" };
        }

        return Fit(Enumerable.Range(0, 90).Select(StayOf));
    }
}
