using Sojourn.Processes;
using static Sojourn.Tests.Models;

namespace Sojourn.Tests;

/// <summary>The urns of the paper's Definition 6.1, each on its own.</summary>
public class UrnTests
{
    [Fact]
    public void Urns_alone_draw_exchangeable_samples_of_their_processes()
    {
        const int Trials = 30_000;
        var colours = new DirichletProcess<char>(new Dictionary<char, double> { ['a'] = 1, ['b'] = 3 });
        var lengths = new BetaStacyProcess(HoldingLaw.Geometric(0.5), 2);
        var random = new Random(1);

        double sameColour = 0;
        double bothOneStep = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var colourUrn = new DirichletUrn<char>(colours);
            if (colourUrn.Draw(random) == colourUrn.Draw(random))
            {
                sameColour++;
            }

            var stayUrns = new BetaStacyUrns(lengths);
            if (stayUrns.Draw(random) + stayUrns.Draw(random) == 2)
            {
                bothOneStep++;
            }
        }

        // With the total mass m and the colours' shares p, two draws agree with the probability Σ p·(p·m + 1)/(m + 1).
        Near(((0.25 * 2) + (0.75 * 4)) / 5, sameColour / Trials, 0.011);

        // The first urn has one ball of each colour, so two black ones are drawn with the probability (1/2)·(2/3).
        Near(1.0 / 3, bothOneStep / Trials, 0.011);
    }
}
