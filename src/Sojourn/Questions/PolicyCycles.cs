using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Models;
using Sojourn.Solvers;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>Finds the cycle of a policy in a model, and checks its costs.</summary>
internal static class PolicyCycles
{
    /// <param name="query">The question.</param>
    /// <param name="kernel">The kernel without the planned transition.</param>
    /// <param name="state">The state whose stays are ended.</param>
    /// <param name="move">The state to which they are moved.</param>
    /// <param name="costs">The user's costs.</param>
    public static RenewalCycle Find(Query query, StateHazards[] kernel, int state, int move, Values costs)
    {
        Model model = query.Model;
        string name = Words.Quote(model.States[state]);
        if (kernel[state].IsAbsorbing)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"Stays in {name} end only by the move that the policy replaces, so there is nothing to prevent. "
                    + $"{Option.Move} names the planned move, and not the failure."
            );
        }

        bool Leads(int from, int to) => TransitionGraph.Distances(kernel, [from])[to] is not null;
        int usual = UsualStart(model) ?? (model.Kernel[state].Exits.Contains(move) ? state : move);
        int restart = Leads(usual, state) ? usual : state;
        int[] reached = Reached(kernel, [state, move]);
        int[] absorbing = Array.FindAll(reached, other => kernel[other].IsAbsorbing);
        if (absorbing.Length > 0)
        {
            reached = Reached(kernel, [state, move, restart]);
            absorbing = Array.FindAll(reached, other => kernel[other].IsAbsorbing);
            string ends = Words.List(absorbing.Select(other => model.States[other]));
            Message text = $"A subject that enters {ends} is replaced at once by a new one in {Words.Quote(model.States[restart])}.";
            query.Notes.Add(new Note(NoteCode.Meaning, text));
        }

        int[] stranded = Array.FindAll(reached, other => !Leads(other, state) && !absorbing.Any(end => Leads(other, end)));
        if (stranded.Length > 0)
        {
            throw new SojournException(
                ErrorCode.NotApplicable,
                $"The process never comes back to {name} from {Words.List(stranded.Select(other => model.States[other]))}, "
                    + $"so the policy has no part in the long run. {Option.Absorbing} makes a state end a subject's life."
            );
        }

        return new RenewalCycle(
            state,
            move,
            restart,
            [.. reached.Except([state])],
            PerStep(model, costs),
            PerMove(model, costs, state, move)
        );
    }

    private static int[] Reached(StateHazards[] kernel, int[] sources) =>
        [.. TransitionGraph.Distances(kernel, sources).Index().Where(state => state.Item is not null).Select(state => state.Index)];

    /// <summary>The state in which most of the data's subjects began, if there are any.</summary>
    private static int? UsualStart(Model model)
    {
        if (model.Whole.Data is not { FirstStays.Length: > 0 } data)
        {
            return null;
        }

        return model.StateFromData(data.FirstStays.GroupBy(stay => stay.Key.State).MaxBy(alike => alike.Sum(stay => stay.Count))!.Key);
    }

    private static double[] PerStep(Model model, Values costs)
    {
        double[] amounts = [.. costs.PerTime.Values, .. costs.PerMove.Values];
        if (amounts.Length == 0 || !Array.TrueForAll(amounts, double.IsFinite) || costs.Discount != 0)
        {
            throw new SojournException(ErrorCode.InvalidOption, $"{Option.Cost} needs at least one finite cost, and takes no discount.");
        }

        double[] perStep = new double[model.States.Count];
        foreach ((string name, double cost) in costs.PerTime)
        {
            perStep[WhatIfs.LeavableState(model, name, Option.Cost)] = cost * model.Grid.Step.Value;
        }

        return perStep;
    }

    private static Dictionary<(int From, int To), double> PerMove(Model model, Values costs, int state, int move)
    {
        var perMove = new Dictionary<(int From, int To), double>();
        foreach (((string from, string to), double cost) in costs.PerMove)
        {
            (int, int) named = (StateIndex.Of(model.States, from, Option.Cost), StateIndex.Of(model.States, to, Option.Cost));
            perMove[named == (state, move) ? named : WhatIfs.TransitionOf(model, from, to, Option.Cost)] = cost;
        }

        return perMove;
    }
}
