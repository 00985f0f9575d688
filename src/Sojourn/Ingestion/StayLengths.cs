using System.Runtime.CompilerServices;

namespace Sojourn.Ingestion;

/// <summary>A summary in constant memory of lengths above zero: their rough distribution, and the grid on which they all lie.</summary>
internal sealed class StayLengths
{
    /// <summary>Dropping these bits of a double leaves its exponent and two bits more, which makes four bins to each doubling.</summary>
    private const int DroppedBits = 50;

    /// <summary>Lengths are rounded to multiples of this, so that their common divisor can be found in whole numbers.</summary>
    private const double Resolution = 1e-6;

    /// <summary>Below this, a length's number of such multiples fits a long.</summary>
    private const double MaxDivisibleLength = 1e12;

    private readonly long[] bins = new long[1 << (63 - DroppedBits)];

    /// <summary>In multiples of <see cref="Resolution"/>. It starts at 0, which every number divides.</summary>
    private long commonDivisor;

    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double length)
    {
        Count++;
        bins[BitConverter.DoubleToInt64Bits(length) >> DroppedBits]++;
        if (commonDivisor != 1)
        {
            long multiples = length < MaxDivisibleLength ? (long)Math.Round(length / Resolution) : 1;
            commonDivisor = GreatestCommonDivisor(multiples, commonDivisor);
        }
    }

    /// <summary>The lower edge of the bin that holds a quantile. There must be some lengths.</summary>
    public double Quantile(double share)
    {
        int bin = 0;
        long upToBin = bins[0];
        while (upToBin < share * Count)
        {
            bin++;
            upToBin += bins[bin];
        }

        return BitConverter.Int64BitsToDouble((long)bin << DroppedBits);
    }

    /// <summary>Whether every length is a whole number of these steps. A step near the resolution cannot be judged.</summary>
    public bool AreMultiplesOf(double step)
    {
        bool canBeJudged = commonDivisor > 0 && step is >= 10 * Resolution and < MaxDivisibleLength;
        return canBeJudged && commonDivisor % (long)Math.Round(step / Resolution) == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long GreatestCommonDivisor(long first, long second)
    {
        while (second != 0)
        {
            long remainder = first % second;
            first = second;
            second = remainder;
        }

        return first;
    }
}
