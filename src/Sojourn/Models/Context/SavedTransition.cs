using System.Buffers.Binary;
using Sojourn.Diagnostics;
using Sojourn.Smoothing;
using Sojourn.Storage;
using static Sojourn.Storage.JsonText;

namespace Sojourn.Models.Context;

/// <summary>
/// One transition's posterior in a model file. The factor of its covariance is in base 64, as little-endian single floats.
/// </summary>
internal static class SavedTransition
{
    /// <summary>Every figure is a log hazard ratio or a scale of one, so a larger value is damage.</summary>
    private const double MaxValue = 1000;

    private const double MinShape = 0.01;
    private const double MaxShape = 1e6;

    public static string Write(TransitionPosterior transition) =>
        Object(
            ("columns", ContextFile.Wholes(transition.Columns)),
            ("means", List(transition.Columns.Select(column => Of(transition.Means[column])))),
            ("factor", Of(Encode(transition.Factor))),
            ("groupScale", Of(transition.GroupScale)),
            ("frailty", transition.Frailty is FrailtySpread spread ? List([Of(spread.Shape), Of(spread.LogShapeError)]) : null),
            ("batches", IfSet(transition.ComesInBatches)),
            ("drift", Write(transition.Drift)),
            ("shocks", Write(transition.Shocks))
        );

    public static TransitionPosterior Read(JsonPlace place, StateDesign design)
    {
        place.Only("columns", "means", "factor", "groupScale", "frailty", "batches", "drift", "shocks");
        int[] columns = ContextFile.ReadWholes(place["columns"], 0, design.Terms.ColumnCount - 1);
        if (!columns.Contains(design.Age.Level.First))
        {
            throw place["columns"].Error(ErrorCode.InvalidJson, $"the column of the baseline's level is missing.");
        }

        double[] means = Array.ConvertAll(place["means"].Tuple(columns.Length), mean => mean.Within(-MaxValue, MaxValue));
        JsonPlace[]? frailty = place.Optional("frailty")?.Tuple(2);
        bool hasDrift = design.Date?.Terms.Drift is not null;
        return new TransitionPosterior(design, columns, means, Decode(place["factor"], columns.Length))
        {
            GroupScale = place["groupScale"].Within(0, MaxValue),
            Frailty = frailty is null ? null : new FrailtySpread(frailty[0].Within(MinShape, MaxShape), frailty[1].Within(0, MaxValue)),
            ComesInBatches = place.Optional("batches")?.Flag ?? false,
            Drift = hasDrift ? ReadInnovations(place.Optional("drift")) : null,
            Shocks = hasDrift ? ReadInnovations(place.Optional("shocks")) : null,
        };
    }

    private static string? Write(Innovations? innovations)
    {
        if (innovations is not { Persistence: Persistence lasting })
        {
            return null;
        }

        string persistence = List([Of(lasting.Correlation), Of(lasting.Latest), Of(lasting.LatestError)]);
        return List([Of(innovations.Scale), Of(innovations.LogScaleError), List(innovations.Loadings.Select(Of)), persistence]);
    }

    private static Innovations? ReadInnovations(JsonPlace? place)
    {
        if (place?.Tuple(4) is not JsonPlace[] cells)
        {
            return null;
        }

        JsonPlace[] lasting = cells[3].Tuple(3);
        return new Innovations(cells[0].Within(0, MaxValue), cells[1].Within(0, 1), [.. cells[2].Items.Select(item => item.Within(-1, 1))])
        {
            Persistence = new Persistence(lasting[0].Within(0, 1), lasting[1].Within(-MaxValue, MaxValue), lasting[2].Within(0, 1)),
        };
    }

    private static string Encode(Triangle factor)
    {
        double[] values = [.. factor.Rows.SelectMany(row => row)];
        byte[] bytes = new byte[values.Length * sizeof(float)];
        for (int i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(i * sizeof(float)), (float)values[i]);
        }

        return Convert.ToBase64String(bytes);
    }

    private static Triangle Decode(JsonPlace place, int size)
    {
        string text = place.Text;
        byte[] bytes = new byte[text.Length];
        if (!Convert.TryFromBase64String(text, bytes, out int length) || length != (long)size * (size + 1) / 2 * sizeof(float))
        {
            throw place.Error(ErrorCode.InvalidJson, $"this is not the factor of {size} coefficients.");
        }

        double[][] rows = Triangle.Zeros(size);
        int offset = 0;
        foreach (double[] row in rows)
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = BinaryPrimitives.ReadSingleLittleEndian(bytes.AsSpan(offset));
                offset += sizeof(float);
            }
        }

        if (!rows.All(row => row.All(value => Math.Abs(value) < MaxValue)))
        {
            throw place.Error(ErrorCode.InvalidJson, $"the factor holds a number that is too large.");
        }

        return new Triangle(rows);
    }
}
