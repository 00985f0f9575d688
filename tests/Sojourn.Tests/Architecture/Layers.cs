namespace Sojourn.Tests;

/// <summary>The folders of the packages in the order of docs/architecture.md. Each may use only those before it.</summary>
internal static class Layers
{
    /// <summary>A package's own name stands for the files at its root.</summary>
    public static readonly string[] InOrder =
    [
        "Sojourn/Wording",
        "Sojourn/Diagnostics",
        "Sojourn/Numerics",
        "Sojourn/Smoothing",
        "Sojourn/Storage",
        "Sojourn/Time",
        "Sojourn/Distributions",
        "Sojourn/Data",
        "Sojourn/Ingestion",
        "Sojourn/Covariates",
        "Sojourn/Estimation",
        "Sojourn/Hazards",
        "Sojourn/Models",
        "Sojourn/Models/Known",
        "Sojourn/Models/Urns",
        "Sojourn/Models/Regression",
        "Sojourn/Models/Context",
        "Sojourn/Models/Panel",
        "Sojourn/Models/Hidden",
        "Sojourn/Solvers",
        "Sojourn/Processes",
        "Sojourn/Questions",
        "Sojourn/Checking",
        "Sojourn",
        "Sojourn.IO/Options",
        "Sojourn.IO/Tables",
        "Sojourn.IO/Cells",
        "Sojourn.IO/Layouts",
        "Sojourn.IO/Files",
        "Sojourn.IO",
        "Sojourn.Reporting/Drawing",
        "Sojourn.Reporting/Figures",
        "Sojourn.Reporting/Pages",
        "Sojourn.Reporting/Sections",
        "Sojourn.Reporting",
        "Sojourn.Cli/Output",
        "Sojourn.Cli/Flags",
        "Sojourn.Cli/Commands",
        "Sojourn.Cli",
    ];

    /// <summary>The layer of a file, whose path is relative to src.</summary>
    public static string Of(string path) => path[..path.LastIndexOf('/')];

    public static int Rank(string layer) => Array.IndexOf(InOrder, layer);

    /// <summary>The layers are in a strict order, so every cycle between them holds an upward use.</summary>
    public static bool IsUpward(Use use) => Rank(use.To) > Rank(use.From);

    /// <summary>Whether a solver names anything of the models, though they come before it.</summary>
    public static bool TiesSolverToModel(Use use) =>
        use.From == "Sojourn/Solvers" && use.To.StartsWith("Sojourn/Models", StringComparison.Ordinal);

    /// <summary>
    /// Whether code reaches into one kind of model. Only the facade may. But the other kinds and the paper's objects are built from the
    /// urns, so those are open to them. A kind's public types, such as its options, are open to all.
    /// </summary>
    public static bool RevealsKindOfModel(Use use)
    {
        if (!IsKindOfModel(use.To) || use.IsPublic || use.From == use.To || use.From == "Sojourn")
        {
            return false;
        }

        bool isBuiltFromUrns = IsKindOfModel(use.From) || use.From == "Sojourn/Processes";
        return !(use.To == "Sojourn/Models/Urns" && isBuiltFromUrns);
    }

    private static bool IsKindOfModel(string layer) => layer.StartsWith("Sojourn/Models/", StringComparison.Ordinal);
}
