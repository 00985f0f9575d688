using System.Globalization;
using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Wording;

namespace Sojourn.Questions;

/// <summary>What the subjects of a census count as: the amounts that the caller gave, or their values of a column.</summary>
internal static class SubjectAmounts
{
    /// <summary>The squares of amounts below this have a finite sum.</summary>
    private const double MaxAmount = 1e100;

    /// <summary>Arrivals take their amounts from so many subjects at most.</summary>
    private const int MaxLenders = 1000;

    /// <summary>The amount of each open subject. One without a value counts as nothing, with a warning.</summary>
    public static double[] OfOpen(OpenSubjects open, CensusOptions census, List<Note> notes)
    {
        double?[] amounts = Array.ConvertAll(open.Members, member => Latest(open.Cohort.Data, member.Subject, census));
        int missing = amounts.Count(amount => amount is null);
        if (missing > 0)
        {
            string example = open.Members[Array.IndexOf(amounts, null)].Subject.Id ?? "";
            Message problem = $"{Option.Amount} has no value for {Words.Count(missing, "open subject")}, such as {Words.Quote(example)}.";
            if (missing == amounts.Length || census.Amounts is not null)
            {
                throw new SojournException(ErrorCode.InvalidValue, $"{problem} Give each one.") { Place = InputPlace.OfSubject(example) };
            }

            notes.Add(
                new Note(NoteCode.MissingAmounts, $"{problem} They count as 0. Fill them in, or the total is too low.", isWarning: true)
            );
        }

        return Array.ConvertAll(amounts, amount => amount ?? 0);
    }

    /// <summary>The amounts with which the latest subjects began.</summary>
    public static double[] OfArrivals(Cohort? cohort, CensusOptions census)
    {
        IEnumerable<Subject> latestFirst = cohort?.Subjects.OrderByDescending(subject => BeganAt(cohort.Data, subject))
            ?? Enumerable.Empty<Subject>();
        double[] amounts = [.. latestFirst.Select(subject => First(cohort!.Data, subject, census)).OfType<double>().Take(MaxLenders)];
        if (amounts.Length == 0)
        {
            throw new SojournException(
                ErrorCode.NoSubjects,
                $"Arrivals take the amounts of recent subjects, and none has one. Give subjects with {Option.New}, or no {Option.Amount}."
            );
        }

        return amounts;
    }

    private static double BeganAt(Histories data, Subject subject)
    {
        if (data.StaysOf(subject) is [TimedStay first, ..])
        {
            return first.Start;
        }

        return subject.Readings is [Reading reading, ..] ? reading.Time : subject.Start;
    }

    private static double? Latest(Histories data, Subject subject, CensusOptions census) =>
        census.AmountColumn is string column ? Parse(data.LatestValue(subject, column), subject) : Given(subject, census);

    private static double? First(Histories data, Subject subject, CensusOptions census)
    {
        if (census.AmountColumn is not string column)
        {
            return Given(subject, census);
        }

        int place = Array.IndexOf(data.TrackedColumns, column);
        return Parse(subject.Readings.Select(reading => reading.Values[place]).FirstOrDefault(cell => cell.Length > 0, ""), subject);
    }

    private static double? Given(Subject subject, CensusOptions census) =>
        census.Amounts!.TryGetValue(subject.Id ?? "", out double amount) ? Checked(amount, Words.Number(amount), subject) : null;

    private static double? Parse(string cell, Subject subject)
    {
        if (cell.Length == 0)
        {
            return null;
        }

        bool isNumber = double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double amount);
        return Checked(isNumber ? amount : double.NaN, cell, subject);
    }

    private static double Checked(double amount, string text, Subject subject)
    {
        if (Math.Abs(amount) is not <= MaxAmount)
        {
            var error = new SojournException(
                ErrorCode.InvalidValue,
                $"{Option.Amount} takes plain numbers, such as 1250.50, not {Words.Quote(text)}."
            );
            throw error.At(InputPlace.OfSubject(subject.Id ?? ""));
        }

        return amount;
    }
}
