namespace Sojourn.IO.Layouts;

/// <summary>One way in which a header shows its layout.</summary>
/// <param name="Applies">A named method of <see cref="LayoutRules"/> that says whether the header has the sign.</param>
/// <param name="Layouts">The layouts that it then fits. With more than one, the user must choose.</param>
internal sealed record LayoutRule(Func<HeaderClues, bool> Applies, params Layout[] Layouts);
