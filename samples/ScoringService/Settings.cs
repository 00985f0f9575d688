namespace ScoringService;

/// <summary>What the service loads, and how much it lets a request ask for. Each is also a setting, such as --MaxEvents 200.</summary>
public sealed class Settings
{
    /// <summary>The path of the saved model.</summary>
    public string Model { get; set; } = "model.json";

    /// <summary>The largest body of a request.</summary>
    public long MaxRequestBytes { get; set; } = 64 * 1024;

    /// <summary>The most events in a request.</summary>
    public int MaxEvents { get; set; } = 500;

    /// <summary>The longest horizon, in steps of the model.</summary>
    public int MaxHorizonSteps { get; set; } = 400;

    /// <summary>The longest history, in steps of the model. Work grows with the age of the present stay too.</summary>
    public int MaxHistorySteps { get; set; } = 10_000;

    /// <summary>How long a request may wait for its turn and be worked on.</summary>
    public double TimeoutSeconds { get; set; } = 5;

    /// <summary>How many requests are worked on at once. Each takes one thread.</summary>
    public int MaxRunning { get; set; } = Environment.ProcessorCount;

    /// <summary>How many more may wait for their turn. Any others are refused.</summary>
    public int MaxWaiting { get; set; } = 100;
}
