using Sojourn.Cli.Flags;
using Sojourn.Cli.Output;
using Sojourn.Numerics;

namespace Sojourn.Cli.Commands;

/// <summary>Stacks the answers of many subjects under an id column. They are worked out a few at a time, while they are written.</summary>
internal static class EachSubject
{
    /// <summary>Threads work on so many subjects between two writes. Their answers are all that is held.</summary>
    private const int SubjectsPerBlock = 256;

    /// <param name="call">The run.</param>
    /// <param name="answers">The subjects' answers, each of which is worked out when it is read.</param>
    /// <param name="columns">The columns of one answer.</param>
    /// <param name="toSheet">Lays one answer out.</param>
    /// <param name="threads">The most threads to share the subjects among, or null for all.</param>
    public static Sheet Stack<TRow>(
        Call call,
        Answer<(string Subject, Answer<TRow> Answer)> answers,
        string[] columns,
        Func<Answer<TRow>, Sheet> toSheet,
        int? threads
    )
    {
        // The first answer holds the notes that all share, such as the horizon that was chosen.
        IReadOnlyList<Note> sharedNotes = answers.Count > 0 ? answers[0].Answer.Notes : [];
        IEnumerable<NamedSheet> sheets = InBlocks(call, answers, threads).Select(own => new NamedSheet(own.Subject, toSheet(own.Answer)));
        return SheetStack.Of("id", columns, sheets, call.Terminal) with { Notes = [.. answers.Notes, .. sharedNotes] };
    }

    private static IEnumerable<T> InBlocks<T>(Call call, Answer<T> items, int? threads)
    {
        // Progress on the same screen as the rows would break into them.
        IProgress<double>? progress = call.Terminal.OutputIsScreen && !call.WritesToFile ? null : call.Terminal.Progress("Answering");
        int blockSize = threads == 1 ? 1 : SubjectsPerBlock;
        for (int first = 0; first < items.Count; first += blockSize)
        {
            var block = new T[Math.Min(blockSize, items.Count - first)];
            Workers.Run(block.Length, threads, () => i => block[i] = items[first + i], call.Cancellation);
            foreach (T item in block)
            {
                yield return item;
            }

            progress?.Report((double)(first + block.Length) / items.Count);
        }
    }
}
