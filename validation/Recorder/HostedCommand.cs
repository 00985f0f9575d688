using System.Reflection;

namespace Sojourn.Recorder;

/// <summary>A build of the command, run inside this process: thousands of runs would otherwise be mostly start-up.</summary>
internal sealed class HostedCommand
{
    private readonly MethodInfo run;
    private readonly Type terminal;

    public HostedCommand(string buildFolder)
    {
        // Builds differ in their namespaces, so the entry point is found by its simple name.
        Assembly assembly = Assembly.LoadFrom(Path.Combine(buildFolder, "Sojourn.Cli.dll"));
        run = assembly.GetTypes().Single(type => type.Name == "App").GetMethod("Run")!;
        terminal = run.GetParameters()[1].ParameterType;
    }

    public (string Exit, string Output, string Error) Run(string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        string exit;
        try
        {
            exit = $"exit {run.Invoke(null, [args, Activator.CreateInstance(terminal, output, error)])}";
        }
        catch (TargetInvocationException crash)
        {
            exit = $"crash {crash.InnerException?.GetType().Name}";
        }

        return (exit, output.ToString(), error.ToString());
    }
}
