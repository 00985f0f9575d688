namespace Sojourn.Recorder;

/// <summary>Help, and each flag with values that are odd or wrong, alone and in pairs.</summary>
internal static class UsageGrid
{
    private const string Visits = "id,time,state,x,g\na,0,up,1,p\na,3,down,2,p\na,4,up,3,p\nb,0,up,2,q\nb,2,down,1,q\nb,5,dead,1,q\nc,1,up,5,q\n";

    private static readonly string[] Commands =
    [
        "report",
        "fit",
        "forecast",
        "reach",
        "time",
        "census",
        "reliability",
        "longrun",
        "check",
        "decode",
        "show",
        "simulate",
    ];

    private static readonly string[] Flags = """
        --from up|--from upp|--from up --elapsed 1.5|--from up --elapsed 2d|--from up --elapsed 1e9|--elapsed 1|--subject a|--subject z
        --each|--each --as-of 1|--as-of 9|--as-of 1e9|--as-of 2024-01-01|--as-of never|--horizon 1e9|--horizon -1|--horizon x|--horizon 0
        --to down|--to ''|--to dead --quantiles 2|--to up --from dead|--up up|--up up,down,dead|--value up=x|--value up:dead=1|--value up=1,up=2
        --discount 1|--arrivals up=1|--arrivals z=1|--arrivals up=1e12|--paths 0|--method paths|--method paths --raw|--method x|--cutoff 2
        --level 2|--level 0.5|--seed x|--seed 7|--threads 0|--threads 1|--raw|--format json|--format x|--table stays|--table x|--title <b>
        -o out.pdf|-o out.svg|-o out.txt|-o visits.csv|-o nowhere/out.csv|-o examples|--no-subjects|--nonsense|--overall|--versus x=2
        --by g|--by g --given g=z|--by id --overall|--by z|--covariates x|--covariates x --given x=99|--covariates x --given x=y
        --covariates g --given g=z|--covariates x,time --given z=1|--covariates x --categorical x|--categorical x|--given x=1
        --covariates x --exits independent|--exits by-duration|--exits auto|--absorbing down|--absorbing z|--allow up:up|--allow up:dead
        --allow dead:up --absorbing dead|--allow up|--prior cases/tiny-prior.json|--prior examples/factory.json|--prior formats/learned.json
        --step 0|--step 1d|--step 0.5|--step 1e-9|--unit days --horizon 1w|--until 3|--until -5|--half-life 0|--half-life 2|--max-gap 1
        --first-stay unknown|--first-stay unknown --under-way 1|--under-way 0|--missing down|--weight x|--id ''|--id z|--time x|--state g
        --layout wide|--layout stays|--layout x|--columns x:g|--columns x|--delimiter ab|--delimiter ;|--decimal comma|--encoding x|--sheet 2
        --date-format x|--date-format unix|--date-format dmy|--panel --sweeps 12|--panel --allow up:down --sweeps 12|--exact dead|--sweeps 12
        --panel --changepoints|--panel --half-life 2|--panel --exits auto|--panel --by g|--panel --observe x|--hidden 2|--observe x
        --observe x --hidden 2 --sweeps 12|--observe x --hidden 99|--observe x --hidden 2,3 --sweeps 12|--observe x --changepoints
        --observe x --hidden 2 --emission poisson --sweeps 12|--observe g --hidden 2|--observe g,x --emission categorical|--observations
        --observe x --hidden 2 --prior cases/tiny-prior.json|--observe x --changepoints --hidden 2|--observe g --emission categorical --sweeps 12
        visits.csv|absent.csv|examples|formats/learned.json|formats/panel.json|examples/factory.json|cases/tiny-prior.json
        """.Split('|', '\n');

    public static void Record(Transcript transcript)
    {
        transcript.Input("visits.csv", Visits);
        foreach (string line in (string[])["", "--help", "help", "help fit", "forcast", "fit", "fit --state"])
        {
            transcript.Run(line);
        }

        var random = new Random(1);
        foreach (string command in Commands)
        {
            transcript.Run($"{command} --help");
            foreach (string flag in Flags)
            {
                string start = $"{command} visits.csv {UsualFlags(command, flag)}";
                transcript.Run($"{start} {flag}");
                transcript.Run($"{start} {flag} {Flags[random.Next(Flags.Length)]}");
            }
        }
    }

    /// <summary>The flags that a command requires, and few draws where it takes any.</summary>
    private static string UsualFlags(string command, string tried) =>
        command switch
        {
            "fit" or "check" or "decode" or "simulate" => "",
            "reach" when !tried.StartsWith("--to ", StringComparison.Ordinal) => "--draws 8 --to dead",
            "reliability" when !tried.StartsWith("--up ", StringComparison.Ordinal) => "--draws 8 --up up",
            _ => "--draws 8",
        };
}
