namespace Sojourn.Reporting.Drawing;

/// <summary>The colours of Okabe and Ito, and then some of Paul Tol's. Beyond these they repeat, so a name always stands beside a colour.</summary>
internal static class Palette
{
    public const string Ink = "#1f2933",
        Muted = "#59636e",
        Rule = "#e1e4e8";

    private static readonly string[] Colours =
    [
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#d55e00",
        "#cc79a7",
        "#56b4e9",
        "#332288",
        "#999933",
        "#882255",
        "#44aa99",
        "#777777",
        "#aa4499",
    ];

    public static string Of(int? index) => index is int i ? Colours[(int)((uint)i % Colours.Length)] : Ink;
}
