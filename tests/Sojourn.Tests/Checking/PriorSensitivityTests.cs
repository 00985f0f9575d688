using Sojourn.IO;

namespace Sojourn.Tests;

public class PriorSensitivityTests
{
    [Fact]
    public void With_many_stays_other_priors_hardly_move_the_forecast() => Assert.InRange(Checks.OfSoundData.Score("prior_shift"), 0, 0.02);

    [Fact]
    public void With_few_stays_the_answer_leans_on_the_prior() =>
        Assert.True(ModelFile.Load(Files.Case("tiny.csv")).Check().PriorVerdict().IsConcern);
}
