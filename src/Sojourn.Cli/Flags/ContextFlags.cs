using Sojourn.Cli.Output;
using Sojourn.Diagnostics;
using Sojourn.IO;

namespace Sojourn.Cli.Flags;

/// <summary>The flags that let hazards depend on more than the state, the time in it and fixed covariates.</summary>
internal sealed class ContextFlags
{
    private readonly Flag terms = Flag.List(
        "--context",
        "auto|none|LIST",
        "What else hazards may depend on: clock, history, calendar, drift, subject, curves. auto offers all that the data allow."
    );
    private readonly Flag varying = Flag.List("--varying", "X,Y", "Covariates that are read at every row, and act from that time on.");
    private readonly Flag series = Flag.Value("--series", "FILE", "A column of times, and columns of numbers that act on all subjects.");
    private readonly Flag origin = Flag.Value(
        "--origin",
        "COLUMN",
        "The date from which a subject's clock runs, or its age at its first row."
    );
    private readonly Flag holidays = Flag.Value("--holidays", "FILE", "The dates that are not working days.");

    public FlagGroup Group => new("Context", terms, varying, series, origin, holidays);

    public FlagGroup GroupForVisits => new("Context", terms, varying);

    /// <summary>The flags that name files to read.</summary>
    public Flag[] Files => [series, holidays];

    public ReadOptions AddTo(ReadOptions options, Call call) =>
        options with
        {
            Varying = call.List(varying),
            Origin = call.Text(origin),
            Holidays = call.Text(holidays) is string path ? TimedValuesFile.ReadDays(path, options, call.Cancellation) : [],
        };

    public FitOptions AddTo(FitOptions options, Call call, ReadOptions reading) =>
        options with
        {
            Context = ReadTerms(call),
            Series = call.Text(series) is string path ? TimedValuesFile.Read(path, reading, call.Cancellation) : [],
        };

    private ContextTerms? ReadTerms(Call call)
    {
        if (!call.Has(terms))
        {
            return null;
        }

        ContextTerms[] named = Array.ConvertAll(call.RequiredList(terms), Parse);
        if (named.Length > 1 && named.Contains(ContextTerms.None))
        {
            throw terms.Invalid("'none' stands alone.");
        }

        return named.Aggregate((all, term) => all | term);
    }

    private ContextTerms Parse(string name)
    {
        try
        {
            return Choices.Parse<ContextTerms>(name.Trim());
        }
        catch (SojournException error)
        {
            throw terms.Invalid(error.Template.Render(FlagNames.Of));
        }
    }
}
