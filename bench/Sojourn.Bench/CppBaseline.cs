using System.Text;
using Sojourn.Processes;

namespace Sojourn.Bench;

/// <summary>One run of bench/baseline.cpp, which forecasts by the paper's method of counting reinforced paths.</summary>
/// <param name="Seconds">The time that it reports for itself.</param>
/// <param name="Shares">Its estimate for each state, time after time.</param>
internal sealed record CppBaseline(double Seconds, double[] Shares)
{
    /// <summary>Compiles it, and forecasts from the open stay of a model of one history.</summary>
    public static CppBaseline Run(SemiMarkovModel model, int horizon, int paths)
    {
        string program = Path.Combine(Measure.Folder, "baseline");
        Measure.Run("g++", ["-O3", "-march=native", "-std=c++17", Path.Combine("bench", "baseline.cpp"), "-o", program]);

        string output = Measure.Run(program, [], Input(model, horizon, paths));
        double[] numbers = [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)];
        return new CppBaseline(numbers[0], numbers[1..]);
    }

    /// <summary>The sizes and the start; and for each state, the balls of its exits and then the black and white ones by step.</summary>
    private static string Input(SemiMarkovModel model, int horizon, int paths)
    {
        const int Seed = 1;
        Stay open = model.Data!.OpenStays.Single();
        int startState = model.States.ToList().IndexOf(open.State);
        var input = new StringBuilder($"{model.States.Count} {horizon} {paths} {Seed} {startState} {open.Steps}\n");

        SemiMarkovBetaStacy<string> posterior = model.Conjugate();
        IEnumerable<int> steps = Enumerable.Range(1, horizon + open.Steps + 1);
        foreach (string state in model.States)
        {
            DirichletProcess<string> next = posterior.Next(state)!;
            BetaStacyProcess holding = posterior.Holding(state)!;
            input.AppendJoin(' ', model.States.Select(next.Mass)).AppendLine();
            input.AppendJoin(' ', steps.Select(step => $"{holding.Black(step)} {holding.White(step)}")).AppendLine();
        }

        return input.ToString();
    }
}
