using Sojourn.Data;
using Sojourn.Diagnostics;
using Sojourn.Numerics;
using Sojourn.Wording;

namespace Sojourn.Covariates;

/// <summary>The groups and the terms of a regression, and each profile of the data in those terms.</summary>
internal sealed class Design
{
    private const int MaxTerms = 100;
    private const int MaxGroups = 20_000;

    /// <summary>A term is collinear with those before it if they explain this share of its variance.</summary>
    private const double CollinearShare = 0.999;

    private readonly double[] weights;
    private readonly Dictionary<string, Group> groupsByName;

    /// <param name="source">The profiles as text.</param>
    /// <param name="weights">How many stays each profile has in states that can be left.</param>
    public Design(Profiles source, double[] weights)
    {
        this.weights = weights;
        Source = source;
        GroupColumn = source.By;

        // A profile's values are its group, which is empty if there are none, and then its covariates.
        string[][] values = Array.ConvertAll(source.Texts, text => text.Split(Profiles.Separator));
        string[] Column(int index) => Array.ConvertAll(values, profile => profile[index]);

        string[] groupOfProfile = Column(0);
        GroupNames = GroupColumn is null ? [] : NameOrder.Sort(groupOfProfile.Distinct());
        Groups = [.. Enumerable.Range(0, GroupNames.Length).Select(Group.OfData)];
        groupsByName = Groups.ToDictionary(group => GroupNames[group.Number!.Value]);

        var columns = new CovariateColumn[source.Covariates.Length];
        Covariates = new Covariate[columns.Length];
        for (int covariate = 0; covariate < columns.Length; covariate++)
        {
            string name = source.Covariates[covariate];
            columns[covariate] = new CovariateColumn(name, Column(covariate + 1), weights);
            Covariates[covariate] = columns[covariate].Describe(isDeclaredCategorical: source.Categorical.Contains(name));
        }

        Terms = [.. Covariates.SelectMany(covariate => covariate.Terms)];
        RequireWithinLimits();
        DataProfiles = EncodeProfiles(groupOfProfile, columns);
    }

    /// <summary>A design as it was saved, which can encode any profile but holds none of the data's.</summary>
    public Design(string? groupColumn, string[] groupNames, Covariate[] covariates)
    {
        weights = [];
        Source = Profiles.None;
        GroupColumn = groupColumn;
        GroupNames = groupNames;
        Groups = [.. Enumerable.Range(0, GroupNames.Length).Select(Group.OfData)];
        groupsByName = Groups.ToDictionary(group => GroupNames[group.Number!.Value]);
        Covariates = covariates;
        Terms = [.. Covariates.SelectMany(covariate => covariate.Terms)];
        DataProfiles = [];
    }

    /// <summary>The profiles of the data, as text.</summary>
    public Profiles Source { get; }

    /// <summary>The name of the groups' column, if there is one.</summary>
    public string? GroupColumn { get; }

    /// <summary>The names of the data's groups, sorted.</summary>
    public string[] GroupNames { get; }

    /// <summary>Those groups, in the same order.</summary>
    public Group[] Groups { get; }

    public Covariate[] Covariates { get; }

    /// <summary>The terms of one covariate after another.</summary>
    public Term[] Terms { get; }

    /// <summary>Each profile of the data, by the number that its stays carry.</summary>
    public Profile[] DataProfiles { get; }

    /// <summary>The group of this name. Groups may differ only in case, so an exact match comes first.</summary>
    public Group GroupNamed(string name)
    {
        if (groupsByName.TryGetValue(name, out Group? exact))
        {
            return exact;
        }

        int number = Array.FindIndex(GroupNames, known => known.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return number >= 0 ? Groups[number] : Group.Unseen;
    }

    /// <summary>A group's name as the data spell it, if they have that group.</summary>
    public string SpellingOf(string group) => GroupNamed(group).Number is int number ? GroupNames[number] : group;

    /// <summary>The groups of some new subjects or, where there are none, of the data. They are sorted.</summary>
    public IReadOnlyList<string> GroupsOf(Cohort? cohort)
    {
        IEnumerable<string>? ofCohort = cohort?.Subjects.Select(cohort.GroupOf).Distinct().Select(SpellingOf).Distinct();
        return Array.AsReadOnly(cohort is { Subjects.Length: > 0 } ? NameOrder.Sort(ofCohort!) : GroupNames);
    }

    /// <summary>Those of some subjects that are in one group.</summary>
    public Cohort InGroup(Cohort cohort, string group)
    {
        string wanted = SpellingOf(group);
        bool IsInGroup(int profile) => SpellingOf(cohort.Data.Profiles.GroupOf(profile)) == wanted;
        return cohort with { Data = cohort.Data.Where(IsInGroup) };
    }

    /// <summary>Why a new subject's values, those of the covariates from some first one on, cannot be used; or null if they can.</summary>
    public SojournException? FaultOf(string profile, int firstCovariate = 0)
    {
        IEnumerable<string> values = profile.Split(Profiles.Separator).Skip(1);
        IEnumerable<Covariate> covariates = Covariates.Skip(firstCovariate);
        return covariates.Zip(values, (covariate, value) => covariate.FaultOf(value)).FirstOrDefault(fault => fault is not null);
    }

    /// <summary>A profile of any histories that have the same columns as the data.</summary>
    public Profile ProfileOf(Profiles profiles, int number) =>
        ReferenceEquals(profiles, Source) ? DataProfiles[number] : Encode(profiles.Texts[number]);

    /// <summary>The profile that a text in the form of <see cref="Profiles.Texts"/> stands for.</summary>
    public Profile Encode(string text)
    {
        string[] values = text.Split(Profiles.Separator);
        var terms = new List<double>(Terms.Length);
        foreach ((Covariate covariate, string value) in Covariates.Zip(values.Skip(1)))
        {
            double asNumber = Covariate.ParseNumber(value);
            terms.AddRange(covariate.Terms.Select(term => term.Encode(value, asNumber)));
        }

        return new Profile(GroupColumn is null ? Group.Shared : GroupNamed(values[0]), [.. terms]);
    }

    /// <summary>The first term that is nearly a linear function of those before it, or null if none is.</summary>
    public Term? FirstCollinearTerm()
    {
        // A design that was restored without its profiles has nothing to judge by.
        if (DataProfiles.Length == 0)
        {
            return null;
        }

        // The terms are centred, so this is the lower triangle of their covariance, up to a factor.
        double[][] products = Cholesky.Zeros(Terms.Length);
        for (int profile = 0; profile < DataProfiles.Length; profile++)
        {
            double[] x = DataProfiles[profile].Terms;
            for (int row = 0; row < x.Length; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    products[row][column] += weights[profile] * x[row] * x[column];
                }
            }
        }

        // A term's pivot is its variance less what the earlier terms explain, and the factorisation fails unless that is positive.
        for (int term = 0; term < Terms.Length; term++)
        {
            products[term][term] *= CollinearShare;
            if (Cholesky.TryFactor(products[..(term + 1)]) is null)
            {
                return Terms[term];
            }
        }

        return null;
    }

    private void RequireWithinLimits()
    {
        if (Terms.Length > MaxTerms)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"The covariates make {Terms.Length} terms, and the limit is {MaxTerms}. Use fewer, or merge levels."
            );
        }

        if (Groups.Length > MaxGroups)
        {
            throw new SojournException(
                ErrorCode.LimitExceeded,
                $"There are {Words.Count(Groups.Length, "group")}, and the limit is {Words.Rounded(MaxGroups)}. "
                    + $"Is {Option.By} the right column?"
            );
        }
    }

    private Profile[] EncodeProfiles(string[] groupOfProfile, CovariateColumn[] columns)
    {
        var profiles = new Profile[groupOfProfile.Length];
        for (int profile = 0; profile < profiles.Length; profile++)
        {
            double[] x = new double[Terms.Length];
            int next = 0;
            for (int covariate = 0; covariate < columns.Length; covariate++)
            {
                foreach (Term term in Covariates[covariate].Terms)
                {
                    x[next] = columns[covariate].Encode(term, profile);
                    next++;
                }
            }

            Group group = GroupColumn is null ? Group.Shared : groupsByName[groupOfProfile[profile]];
            profiles[profile] = new Profile(group, x);
        }

        return profiles;
    }
}
