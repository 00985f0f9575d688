using System.Runtime.InteropServices;
using System.Text;
using Sojourn;
using Sojourn.Cli;
using Sojourn.Cli.Output;

const int OutputBufferSize = 1 << 16;

// A spare core compiles the vector kernels while the input is read, unless the user limits the threads.
if (Environment.ProcessorCount > 1 && !args.Contains("--threads"))
{
    new Thread(Warmup.Run) { IsBackground = true }.Start();
}

using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = new StreamWriter(StandardOutput.Open(), utf8, OutputBufferSize);
var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
var terminal = new Terminal(output, error)
{
    OutputIsScreen = !Console.IsOutputRedirected,
    ErrorIsScreen = !Console.IsErrorRedirected,
    Cancellation = stop.Token,
};
return App.Run(args, terminal);

// The first Ctrl-C stops the work and tidies up. A second, or work that is slow to stop, ends the process.
void Stop(PosixSignalContext signal)
{
    bool isFirstSignal = !stop.IsCancellationRequested;
    signal.Cancel = isFirstSignal;
    stop.Cancel();

    TimeSpan timeToTidyUp = TimeSpan.FromSeconds(1);
    Task.Delay(timeToTidyUp).ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
}
