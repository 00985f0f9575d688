namespace Sojourn.Tests;

/// <summary>The tests of the semi-Markov assumptions, on data that break one each.</summary>
public class AssumptionCheckTests
{
    [Theory]
    [InlineData(nameof(Fault.PreviousState), "p_previous_state", "previous state")]
    [InlineData(nameof(Fault.SubjectsDiffer), "p_subjects_differ", "HistoryOptions.By")]
    [InlineData(nameof(Fault.Drift), "p_drift", "HistoryOptions.HalfLife")]
    public void A_planted_fault_is_found_and_its_cure_named(string fault, string metric, string cure)
    {
        CheckResult result = Checks.Of(PlantedFaults.Generate(Enum.Parse<Fault>(fault), seed: 1, subjects: 100));

        Assert.InRange(result.Score(metric), 0, 0.001);
        Assert.Contains(result.Verdicts, verdict => verdict.IsConcern && verdict.Text.Contains(cure));
    }
}
