using System.Threading.RateLimiting;
using Sojourn;
using Sojourn.IO;

namespace ScoringService;

/// <summary>Puts the service together.</summary>
public static class Service
{
    /// <summary>The service has no authentication, so other machines reach it only if --urls says so.</summary>
    private const string DefaultAddress = "http://127.0.0.1:5080";

    /// <summary>Loads the model, and makes a service that is ready to start.</summary>
    /// <param name="args">Settings, as on the command line.</param>
    /// <exception cref="SojournException">The model cannot be loaded.</exception>
    public static WebApplication Build(string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
        Settings settings = builder.Configuration.Get<Settings>() ?? new Settings();
        builder.WebHost.UseUrls(builder.Configuration["urls"] ?? DefaultAddress);
        builder.WebHost.ConfigureKestrel(server => server.Limits.MaxRequestBodySize = settings.MaxRequestBytes);
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

        // A model is immutable, so one serves every request.
        builder.Services.AddSingleton(ModelFile.Load(settings.Model));
        builder.Services.AddSingleton(settings);
        builder.Services.AddSingleton(_ => LimiterFor(settings));
        builder.Services.AddSingleton<Scorer>();
        builder.Services.AddProblemDetails();

        WebApplication app = builder.Build();
        app.UseExceptionHandler();
        app.UseStatusCodePages();
        app.MapPost("/reach", ReachAsync);
        return app;
    }

    private static ConcurrencyLimiter LimiterFor(Settings settings) =>
        new(new ConcurrencyLimiterOptions { PermitLimit = settings.MaxRunning, QueueLimit = settings.MaxWaiting });

    private static async Task<IResult> ReachAsync(HttpRequest http, Scorer scorer, CancellationToken aborted)
    {
        try
        {
            ReachRequest request = await ReachRequest.ReadAsync(http, aborted);
            return Results.Json(await scorer.ReachAsync(request, aborted), ServiceJson.Default.ReachResponse);
        }
        catch (RefusalException refusal)
        {
            return Problems.Of(refusal);
        }
        catch (SojournException error)
        {
            return Problems.Of(error);
        }
    }
}
