namespace Sojourn.Diagnostics;

/// <summary>A note about some subjects out of a number of them, in a form in which several groups' notes can be added up.</summary>
/// <param name="Part">The subjects that the note is about.</param>
/// <param name="Whole">All the subjects.</param>
/// <param name="Word">Words the note for a part and a whole.</param>
internal sealed record CountedNote(int Part, int Whole, Func<int, int, Note> Word)
{
    /// <summary>One note for all of some notes of one kind.</summary>
    public static Note Sum(IEnumerable<CountedNote> notes) =>
        notes.Aggregate((sum, note) => sum with { Part = sum.Part + note.Part, Whole = sum.Whole + note.Whole }).ToNote();

    public Note ToNote() => Word(Part, Whole) with { Counted = this };
}
