using Microsoft.AspNetCore.Mvc.Testing;
using Sojourn.IO;

namespace Sojourn.Tests;

/// <summary>Saved models for the sample service, which the tests of a class share.</summary>
public sealed class ServedModel : IDisposable
{
    /// <summary>A timeout that no test meets, however busy the machine is.</summary>
    public const string AmpleSeconds = "600";

    private readonly Scratch scratch = new();

    public ServedModel()
    {
        Patients = Save("patients.csv", new ReadOptions { Covariates = ["age", "sex", "treatment"] });
        Tickets = Save("tickets.csv", new ReadOptions { Step = TimeSpan.FromHours(1) });
    }

    /// <summary>The path of a model with covariates, whose times are numbers.</summary>
    public string Patients { get; }

    /// <summary>The path of a model whose times are dates.</summary>
    public string Tickets { get; }

    /// <summary>The service in memory, with no socket.</summary>
    public static WebApplicationFactory<ScoringService.Settings> Serve(string model, params (string Name, string Value)[] settings) =>
        new Factory([("Model", model), ("Logging:LogLevel:Default", "None"), ("TimeoutSeconds", AmpleSeconds), .. settings]);

    public void Dispose() => scratch.Dispose();

    private string Save(string example, ReadOptions options)
    {
        string path = scratch[Path.ChangeExtension(example, "json")];
        ModelFile.Save(ModelFile.Fit([Files.Example(example)], options), path);
        return path;
    }

    private sealed class Factory((string Name, string Value)[] settings) : WebApplicationFactory<ScoringService.Settings>
    {
        protected override void ConfigureWebHost(Microsoft.AspNetCore.Hosting.IWebHostBuilder builder)
        {
            foreach ((string name, string value) in settings)
            {
                builder.UseSetting(name, value);
            }
        }
    }
}
