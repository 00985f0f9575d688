namespace Sojourn.IO;

/// <summary>A row is a state entered, or seen again, at a time.</summary>
internal sealed class EventsLayout : RowLayout
{
    private readonly NumberColumn time;
    private readonly int state;

    public EventsLayout(Header header)
        : base(header, Layout.Events)
    {
        time = new NumberColumn(header, Required(Role.Time), "time");
        state = Required(Role.State);
    }

    public override TimeKind Times => TimeKind.Number;

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Event, row, sink, place);
        result.Time = time.Read(row);
        result.State = sink.States.Intern(row.Name(state));
        return sink.Add(result);
    }
}

/// <summary>A row is one step.</summary>
internal sealed class SequenceLayout : RowLayout
{
    private readonly int state;

    public SequenceLayout(Header header)
        : base(header, Layout.Sequence) =>
        state = Unused.Count() == 1 && !header.IsGiven(Role.State) ? Use(Role.State.Flag, Unused.First()) : Required(Role.State);

    public override TimeKind Times => TimeKind.None;

    public override bool Emit(RowReader row, RowSink sink, long place)
    {
        HistoryRow result = Begin(RowKind.Step, row, sink, place);
        result.State = sink.States.Intern(row.Name(state));
        return sink.Add(result);
    }
}
