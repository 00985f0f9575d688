using System.Globalization;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Covariates on events. The expected values are those that the table reader gives for a CSV file of the same rows.</summary>
public sealed class EventCovariateTests
{
    private static readonly string Patients = Files.Example("patients.csv");
    private static readonly ReadOptions Reading = new() { By = "sex", Covariates = ["age", "treatment"], Step = 1 };

    [Fact]
    public void Events_give_the_effects_that_a_file_gives()
    {
        var options = new HistoryOptions { By = "sex", Covariates = ["age", "treatment"], Step = 1 };

        AssertSameFit(HistoryReader.FromFile(Patients, Reading), Histories.FromEvents(PatientEvents(), options));
    }

    [Fact]
    public void The_covariates_of_read_options_are_honoured()
    {
        Histories histories = Histories.FromEvents(PatientEvents(), Reading);

        Assert.Equal(HistoryReader.FromFile(Patients, Reading).Profiles.Texts, histories.Profiles.Texts);
    }

    [Fact]
    public void Events_continue_a_saved_model_with_covariates()
    {
        const int FirstPart = 700;
        using var scratch = new Scratch();
        StateEvent[] events = PatientEvents();
        ModelFile.Save(SemiMarkovModel.Fit(Histories.FromEvents(events[..FirstPart], Reading)), scratch["model.json"]);

        Histories continued = ModelFile.Load(scratch["model.json"]).Data.Append(events[FirstPart..]);

        AssertSameFit(HistoryReader.FromFile(Patients, Reading), continued);
    }

    [Fact]
    public void Values_of_any_type_are_read_as_their_cells_are()
    {
        using var scratch = new Scratch();
        string csv = scratch.Write("rows.csv", "id,time,state,site,x\na,0,up,,1.5\nb,0,up,Monday,\nc,0,up,true,NA\nd,0,up,none,2\n");
        var options = new ReadOptions { By = "site", Covariates = ["x"] };
        StateEvent[] events = [Up("a", null, 1.50m), Up("b", DayOfWeek.Monday, double.NaN), Up("c", true, "NA"), Up("d", " none ", 2L)];

        Assert.Equal(HistoryReader.FromFile(csv, options).Profiles.Texts, Histories.FromEvents(events, options).Profiles.Texts);

        static StateEvent Up(string id, object site, object x) =>
            new(id, 0, "up") { Covariates = new Dictionary<string, object> { ["Site"] = site, ["x"] = x } };
    }

    [Fact]
    public void An_event_without_a_covariate_is_refused_by_name()
    {
        StateEvent[] events = [.. PatientEvents()[..3], new StateEvent("late", 0, "ward")];

        SojournException error = Assert.Throws<SojournException>(() => Histories.FromEvents(events, Reading));

        Assert.Equal("missing-column", error.Code);
        Assert.Equal("late", error.Place.Subject);
    }

    [Fact]
    public void Covariates_that_no_option_names_bring_a_warning() =>
        Assert.Contains(Histories.FromEvents(PatientEvents()).Notes, note => note is { Code: "unused-covariates", IsWarning: true });

    [Fact]
    public void Stays_refuse_covariates_that_they_cannot_have()
    {
        SojournException error = Assert.Throws<SojournException>(() => Histories.FromStays([new Stay("up", 3, "down")], Reading));

        Assert.Equal("conflicting-options", error.Code);
    }

    private static void AssertSameFit(Histories expected, Histories actual)
    {
        Answer<EffectRow> expectedEffects = SemiMarkovModel.Fit(expected).Effects();
        Answer<EffectRow> actualEffects = SemiMarkovModel.Fit(actual).Effects();

        Assert.Equal(expected.Counts, actual.Counts);
        Assert.Equal(expectedEffects.ToArray(), actualEffects.ToArray());
    }

    private static StateEvent[] PatientEvents() => [.. Files.Read(Patients).Select(ToEvent)];

    private static StateEvent ToEvent(Row row) =>
        new(row["patient"], int.Parse(row["day"], CultureInfo.InvariantCulture), row["state"])
        {
            Covariates = new Dictionary<string, object>
            {
                ["age"] = int.Parse(row["age"], CultureInfo.InvariantCulture),
                ["sex"] = row["sex"],
                ["treatment"] = row["treatment"],
            },
        };
}
