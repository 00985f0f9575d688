using System.Runtime.InteropServices;
using System.Text;
using Sojourn;
using Sojourn.Cli;
using Sojourn.Cli.Output;

if (Environment.ProcessorCount > 1 && !args.Contains("--threads"))
{
    new Thread(Warmup.Run) { IsBackground = true }.Start();
}

// The first Ctrl-C stops the work and tidies up. A second, or work that is slow to stop, ends the process.
using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var terminal = new Terminal(
    new StreamWriter(StandardOutput.Open(), utf8, 1 << 16),
    new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true }
)
{
    OutputIsScreen = !Console.IsOutputRedirected,
    ErrorIsScreen = !Console.IsErrorRedirected,
    Cancellation = stop.Token,
};
return App.Run(args, terminal);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
    Task.Delay(TimeSpan.FromSeconds(1)).ContinueWith(_ => Environment.Exit(App.Interrupted), TaskScheduler.Default);
}
