// Scores one subject for each request, from a saved model. docs/service.md describes the requests and the settings.
using ScoringService;
using Sojourn;

WebApplication app;
try
{
    app = Service.Build(args);
}
catch (SojournException error)
{
    Console.Error.WriteLine($"The model cannot be loaded: {error.Message} Name a saved model with --Model FILE.");
    return 1;
}

await app.RunAsync();
return 0;
