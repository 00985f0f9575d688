using System.Runtime.InteropServices;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Hazards;
using Sojourn.Numerics;
using Sojourn.Smoothing;

namespace Sojourn.Models.Context;

/// <summary>
/// One draw per lane of a transition's coefficients, and of the curves over time that follow from them. All subjects share it.
/// </summary>
internal sealed class TransitionDraw<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The place in the random stream of a new group's effect, beyond those of the coefficients.</summary>
    private const ulong NewGroupNumber = 1UL << 41;

    /// <summary>A past is indexed by its previous state and then by its transitions, which take fewer places than this.</summary>
    private const int PlacesPerPreviousState = 16;

    private const double MaxLogRatio = 40;

    private readonly TransitionPosterior posterior;
    private readonly bool atMeans;
    private readonly V[] coefficients;
    private readonly PagedCurve<V> ages;
    private readonly PagedCurve<V> pasts;

    // Null where no such term is used.
    private readonly PagedCurve<V>? clocks;
    private readonly PagedCurve<V>? dates;
    private readonly FutureDraw<V>? future;

    private DrawBatch? batch;

    /// <param name="posterior">The transition's posterior.</param>
    /// <param name="dateAxis">The dates under the series or the scenario, where there are any.</param>
    /// <param name="atMeans">Whether every coefficient is at its mean, and no innovation comes.</param>
    /// <param name="memory">The memory that keeps this draw for later questions, if any does.</param>
    public TransitionDraw(TransitionPosterior posterior, DateAxis? dateAxis, bool atMeans, DrawMemory? memory)
    {
        this.posterior = posterior;
        this.atMeans = atMeans;
        StateDesign design = posterior.Design;
        coefficients = new V[design.Terms.ColumnCount];
        memory?.Charge(coefficients.Length * V.Count * sizeof(double));
        ages = new PagedCurve<V>(index => LogRatio(design.Age.RowAt(index)), memory);
        pasts = new PagedCurve<V>(LogRatioOfPast, memory);
        if (design.Clock is ClockAxis clock && Array.Exists(clock.Terms, posterior.Uses))
        {
            clocks = new PagedCurve<V>(index => LogRatio(clock.RowAt(index)), memory);
        }

        if (dateAxis is not null && posterior.Columns[^1] >= design.FirstDateColumn)
        {
            bool hasFuture = !atMeans && (posterior.Drift ?? posterior.Shocks) is not null;
            future = hasFuture ? new FutureDraw<V>(posterior, dateAxis.Terms) : null;
            dates = new PagedCurve<V>(cell => LogRatio(dateAxis.RowAt(cell)) + (future?.At(cell) ?? default), memory);
        }
    }

    /// <summary>The keys of the transition's random stream.</summary>
    public V Keys { get; private set; }

    /// <summary>The log hazard ratio of a group that the data do not have.</summary>
    public V NewGroupEffect => atMeans ? default : Normals.Draw(Keys, NewGroupNumber) * posterior.GroupScale;

    /// <summary>Moves on to a batch of draws of one exit of a state, unless another subject has done so already.</summary>
    public void Begin(DrawBatch next, int state, int exit)
    {
        if (batch == next)
        {
            return;
        }

        // The streams below MaxStates are those of the states themselves.
        batch = next;
        Keys = next.Keys<V>(((state + 1) * Limits.MaxStates) + exit);
        DrawCoefficients();
        future?.Begin(next, Keys);
        ages.Clear();
        pasts.Clear();
        clocks?.Clear();
        dates?.Clear();
    }

    public V LogRatio(ReadOnlySpan<Entry> row)
    {
        V sum = default;
        foreach (Entry entry in row)
        {
            sum = V.MultiplyAdd(coefficients[entry.Column], entry.Value, sum);
        }

        return sum;
    }

    public static V ToRatio(in V logRatio) => V.Exp(V.Min(V.Max(logRatio, -MaxLogRatio), MaxLogRatio));

    /// <summary>The intensities of a run of steps.</summary>
    /// <param name="ratio">The hazard ratio of the subject's covariates and of its own factor.</param>
    /// <param name="context">The stay, with its entry as a cell.</param>
    /// <param name="step">The first step.</param>
    /// <param name="intensities">Receives one for each step.</param>
    public void Fill(V ratio, in StayContext context, int step, Span<V> intensities)
    {
        int transitions = Math.Min(context.Past.Transitions, SubjectAxis.TransitionsCounted);
        ratio *= pasts.From((((context.Past.PreviousState ?? -1) + 1) * PlacesPerPreviousState) + transitions)[0];
        intensities.Fill(ratio);
        Multiply(intensities, ages, AgeAxis.IndexOf(step, context.UnknownStart));
        Multiply(intensities, clocks, context.Past.Clock + step);
        Multiply(intensities, dates, context.EntryTime + step);
    }

    private static void Multiply(Span<V> intensities, PagedCurve<V>? curve, int index)
    {
        while (curve is not null && !intensities.IsEmpty)
        {
            ReadOnlySpan<V> ratios = curve.From(index);
            int count = Math.Min(ratios.Length, intensities.Length);
            for (int i = 0; i < count; i++)
            {
                intensities[i] *= ratios[i];
            }

            intensities = intensities[count..];
            index += count;
        }
    }

    private V LogRatioOfPast(int index)
    {
        (int previous, int transitions) = Math.DivRem(index, PlacesPerPreviousState);
        var row = new List<Entry>();
        posterior.Design.Subject.EncodePast(new Past(Clock: 0, previous == 0 ? null : previous - 1, transitions), row);
        return LogRatio(CollectionsMarshal.AsSpan(row));
    }

    private void DrawCoefficients()
    {
        int[] columns = posterior.Columns;
        LaneBuffer<V> buffer = LaneBuffer<V>.Rent(columns.Length);
        Span<V> normals = buffer.Span;
        for (int place = 0; place < columns.Length; place++)
        {
            V sum = posterior.Means[columns[place]];
            if (!atMeans)
            {
                normals[place] = Normals.Draw(Keys, (ulong)place);
                double[] factors = posterior.Factor.Rows[place];
                for (int earlier = 0; earlier < factors.Length; earlier++)
                {
                    sum = V.MultiplyAdd(normals[earlier], factors[earlier], sum);
                }
            }

            coefficients[columns[place]] = sum;
        }

        buffer.Return();
    }
}
