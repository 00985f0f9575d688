namespace Sojourn.Reporting.Drawing;

/// <summary>The colours of all pictures.</summary>
internal static class Palette
{
    public const string Paper = "#fff";
    public const string Ink = "#1f2933";
    public const string Muted = "#59636e";
    public const string Rule = "#e1e4e8";

    /// <summary>The colours of Okabe and Ito, and then some of Paul Tol's.</summary>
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

    /// <summary>A colour by its number, or ink for none. They repeat after the last, so always put a name beside a colour.</summary>
    public static string Of(int? number) => number is int index ? Colours[(int)((uint)index % Colours.Length)] : Ink;
}
