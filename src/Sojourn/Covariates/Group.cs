namespace Sojourn.Covariates;

/// <summary>Whose baseline a subject follows. A <see cref="Design"/> makes one instance per group, so they compare by reference.</summary>
internal sealed class Group
{
    private Group(int? number) => Number = number;

    /// <summary>No group in particular: the baseline that all groups share. Without groups, every subject follows it.</summary>
    public static Group Shared { get; } = new(null);

    /// <summary>A group that the data do not have, whose baseline is drawn around the shared one.</summary>
    public static Group Unseen { get; } = new(null);

    /// <summary>The place among the groups of the data, or null if this is not one of them.</summary>
    public int? Number { get; }

    public static Group OfData(int number) => new(number);
}
