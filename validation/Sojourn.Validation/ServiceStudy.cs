using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using ScoringService;
using Sojourn.IO;

namespace Sojourn.Validation;

/// <summary>
/// Sends the sample service requests for different subjects from eight threads, and watches its memory. A second instance then
/// gets the same requests from one thread. The service runs in this process, on a loopback port, so that its heap can be measured.
/// </summary>
internal static class ServiceStudy
{
    private const int Requests = 100_000;
    private const int Threads = 8;
    private const int RequestsPerReading = 10_000;

    /// <summary>Pooled buffers come and go by the MiB, so a leak shows as a rise in the least of so many readings in a row.</summary>
    private const int ReadingsPerFloor = 3;

    /// <summary>That floor may rise by this much for each request, or 4 MB in all: about one row of each answer.</summary>
    private const double MaxBytesKeptPerRequest = 56;

    private const double MiB = 1 << 20;

    public static bool Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sojourn-service");
        try
        {
            string model = Path.Combine(folder.FullName, "model.json");
            ModelFile.Save(ModelFile.Fit(["examples/patients.csv"], new() { Covariates = ["age", "sex", "treatment"] }), model);
            return Compare(model);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static bool Compare(string model)
    {
        // Both are made first, so that they are in every reading of the heap.
        var together = new UInt128[Requests];
        var inTurn = new UInt128[Requests];

        MarkdownTable.WriteHeader("Threads", "Requests", "Live heap (MiB)", "Working set (MiB)", "Requests a second");
        long[] heap = Serve(model, Threads, together);
        Serve(model, threads: 1, inTurn);

        int differing = Enumerable.Range(0, Requests).Count(subject => together[subject] != inTurn[subject]);
        long rise = heap[^ReadingsPerFloor..].Min() - heap[..ReadingsPerFloor].Min();
        double keptPerRequest = (double)rise / (Requests - (ReadingsPerFloor * RequestsPerReading));
        Console.WriteLine($"{together.Distinct().Count():N0} distinct responses, of which {differing:N0} differ on one thread.");
        Console.WriteLine($"From the first readings to the last, the floor of the heap rose by {keptPerRequest:F1} bytes a request.");
        return differing == 0 && keptPerRequest <= MaxBytesKeptPerRequest;
    }

    /// <summary>Starts a service, and records a digest of each of its responses.</summary>
    /// <returns>The size of the live heap at each reading.</returns>
    private static long[] Serve(string model, int threads, UInt128[] digests)
    {
        using WebApplication app = Service.Build(
            ["--Model", model, "--urls", "http://127.0.0.1:0", "--MaxRunning", $"{threads}", "--Logging:LogLevel:Default", "Warning"]
        );
        app.StartAsync().GetAwaiter().GetResult();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };

        long[] heap = new long[Requests / RequestsPerReading];
        for (int reading = 0; reading < heap.Length; reading++)
        {
            long start = Stopwatch.GetTimestamp();
            SendBatch(client, threads, first: reading * RequestsPerReading, digests);
            double rate = RequestsPerReading / Stopwatch.GetElapsedTime(start).TotalSeconds;

            heap[reading] = GC.GetTotalMemory(forceFullCollection: true);
            int sent = (reading + 1) * RequestsPerReading;
            double workingSet = Environment.WorkingSet / MiB;
            MarkdownTable.WriteRow($"{threads}", $"{sent:N0}", $"{heap[reading] / MiB:F1}", $"{workingSet:F0}", $"{rate:F0}");
        }

        app.StopAsync().GetAwaiter().GetResult();
        return heap;
    }

    private static void SendBatch(HttpClient client, int threads, int first, UInt128[] digests)
    {
        void SendShare(int thread)
        {
            for (int subject = first + thread; subject < first + RequestsPerReading; subject += threads)
            {
                digests[subject] = Send(client, subject);
            }
        }

        Task Start(int thread) => Task.Factory.StartNew(() => SendShare(thread), TaskCreationOptions.LongRunning);
        Task.WaitAll(Enumerable.Range(0, threads).Select(Start));
    }

    private static UInt128 Send(HttpClient client, int subject)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/reach");
        request.Content = new StringContent(RequestFor(subject), Encoding.UTF8, "application/json");
        using HttpResponseMessage response = client.Send(request);
        using var reader = new StreamReader(response.Content.ReadAsStream());
        string body = reader.ReadToEnd();
        if (response.StatusCode != HttpStatusCode.OK)
        {
            throw new InvalidOperationException($"Subject {subject} got {body}");
        }

        // The rows alone, for the id would make every response distinct.
        string rows = body[body.IndexOf("\"rows\"", StringComparison.Ordinal)..];
        return BitConverter.ToUInt128(SHA256.HashData(Encoding.UTF8.GetBytes(rows)));
    }

    /// <summary>A subject with an age that no other has, and with a random history, sex and treatment.</summary>
    private static string RequestFor(int subject)
    {
        var random = new Random(subject);
        double age = 30 + (60 * (subject * 7919L % Requests) / (double)Requests);
        string sex = random.Next(2) == 0 ? "F" : "M";
        string treatment = random.Next(2) == 0 ? "control" : "new";
        bool isOnWard = random.Next(2) == 0;
        string earlier = isOnWard ? "intensive" : "ward";
        string present = isOnWard ? "ward" : "intensive";
        int entered = random.Next(1, 10);
        return $$"""
            {
              "id": "s{{subject}}", "to": ["home"], "horizon": 14, "until": {{entered + random.Next(30)}},
              "events": [{"time": 0, "state": "{{earlier}}"}, {"time": {{entered}}, "state": "{{present}}"}],
              "covariates": {"age": {{age}}, "sex": "{{sex}}", "treatment": "{{treatment}}"}
            }
            """;
    }
}
