using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Sojourn.IO;
using Served = Microsoft.AspNetCore.Mvc.Testing.WebApplicationFactory<ScoringService.Settings>;

namespace Sojourn.Tests;

/// <summary>The sample service. Statuses and codes are those that docs/service.md promises.</summary>
public sealed class ScoringServiceTests(ServedModel models) : IClassFixture<ServedModel>
{
    public const string PageName = "service.md";

    /// <summary>The fast path's error in a probability, and the Monte Carlo error of the full calculation, are within this.</summary>
    private const double Tolerance = 0.01;

    private const string Patient = """
        {
          "id": "p1", "to": ["home"], "horizon": 14, "until": 5,
          "events": [{"time": 0, "state": "intensive"}, {"time": 2, "state": "ward"}],
          "covariates": {"age": 70, "sex": "F", "treatment": "new"}
        }
        """;

    /// <summary>Expected: the full calculation for the same covariates, from a start that is given by hand.</summary>
    [Fact]
    public async Task A_patient_is_scored_as_by_the_full_calculation()
    {
        await using Served service = ServedModel.Serve(models.Patients);
        SemiMarkovModel given = ModelFile.Load(models.Patients).Given(("age", 70), ("sex", "F"), ("treatment", "new"));

        Reply reply = await Post(service.CreateClient(), Patient);

        Assert.Equal("p1", (string)reply.Body["id"]);
        AssertNear(given.Reach(["home"], Start.From("ward", elapsed: 3), horizon: 14), reply);
    }

    /// <summary>Expected: the page's words, that the patient has been on the ward for three days.</summary>
    [Fact]
    public async Task The_request_in_the_manual_is_answered()
    {
        await using Served service = ServedModel.Serve(models.Patients);
        SemiMarkovModel given = ModelFile.Load(models.Patients).Given(("age", 70), ("sex", "F"), ("treatment", "new"));
        string request = new ManualPage($"docs/{PageName}").CodeBlocks.Single(block => block.Language == "json").Body;

        AssertNear(given.Reach(["home"], Start.From("ward", elapsed: 3), horizon: 2), await Post(service.CreateClient(), request));
    }

    /// <summary>Expected: from 09:00 at +02:00 to 07:00 UTC three days later is 72 hours.</summary>
    [Fact]
    public async Task Dates_are_read_with_their_offsets()
    {
        await using Served service = ServedModel.Serve(models.Tickets);
        const string Ticket = """
            {
              "to": ["solved"], "horizon": 48, "until": "2025-03-06T07:00:00Z",
              "events": [{"time": "2025-03-03T09:00:00+02:00", "state": "waiting"}]
            }
            """;

        Reply reply = await Post(service.CreateClient(), Ticket);

        AssertNear(ModelFile.Load(models.Tickets).Reach(["solved"], Start.From("waiting", TimeSpan.FromHours(72)), horizon: 48), reply);
    }

    [Fact]
    public async Task Requests_at_once_get_the_answers_that_they_get_in_turn()
    {
        await using Served inTurn = ServedModel.Serve(models.Patients);
        await using Served atOnce = ServedModel.Serve(models.Patients, ("MaxRunning", "8"));
        string[] requests = [.. Enumerable.Range(40, 16).Select(age => Patient.Replace("70", $"{age}"))];
        var expected = new List<string>();
        foreach (string request in requests)
        {
            expected.Add((await Post(inTurn.CreateClient(), request)).Body["rows"].ToJsonString());
        }

        HttpClient client = atOnce.CreateClient();
        Reply[] replies = await Task.WhenAll(requests.Select(request => Task.Run(() => Post(client, request))));

        Assert.Equal(expected, replies.Select(reply => reply.Body["rows"].ToJsonString()));
        Assert.Equal(requests.Length, expected.Distinct().Count());
    }

    [Theory]
    [InlineData("\"home\"", "\"nowhere\"", 422, "unknown-state")]
    [InlineData("\"ward\"", "\"nowhere\"", 422, "unknown-state")]
    [InlineData("\"new\"", "\"other\"", 422, "unknown-level")]
    [InlineData("\"age\": 70, ", "", 422, "missing-column")]
    [InlineData("\"horizon\": 14", "\"horizon\": -1", 422, "invalid-option")]
    [InlineData("\"horizon\": 14", "\"horizon\": 401", 422, "limit-exceeded")]
    [InlineData("\"until\": 5", "\"until\": 10001", 422, "limit-exceeded")]
    [InlineData("\"horizon\": 14,", "", 400, "invalid-request")]
    [InlineData("\"until\"", "\"untill\"", 400, "invalid-request")]
    [InlineData("\"time\": 2", "\"time\": \"Monday\"", 400, "invalid-request")]
    [InlineData("[\"home\"]", "[]", 400, "invalid-request")]
    [InlineData("[\"home\"]", "[null]", 400, "invalid-request")]
    [InlineData("\"events\": [", "\"events\": [null, ", 400, "invalid-request")]
    [InlineData("\"new\"}", "\"new\"", 400, "invalid-request")]
    public async Task A_faulty_request_gets_a_coded_problem(string part, string replacement, int status, string code)
    {
        await using Served service = ServedModel.Serve(models.Patients);

        Reply reply = await Post(service.CreateClient(), Patient.Replace(part, replacement));

        reply.AssertProblem(status, code);
    }

    [Fact]
    public async Task A_problem_names_the_faulty_event()
    {
        await using Served service = ServedModel.Serve(models.Patients);

        Reply reply = await Post(service.CreateClient(), Patient.Replace("\"time\": 2", "\"time\": \"2025-01-01\""));

        reply.AssertProblem(422, "invalid-value");
        Assert.Equal(2, (int)reply.Body["event"]);
    }

    [Theory]
    [InlineData("MaxEvents", "1", 422, "limit-exceeded")]
    [InlineData("TimeoutSeconds", "0", 503, "timed-out")]
    public async Task A_setting_limits_the_work(string setting, string value, int status, string code)
    {
        await using Served service = ServedModel.Serve(models.Patients, (setting, value));

        (await Post(service.CreateClient(), Patient)).AssertProblem(status, code);
    }

    [Fact]
    public async Task A_request_is_refused_when_there_is_no_room_to_wait()
    {
        await using Served service = ServedModel.Serve(models.Patients, ("MaxRunning", "1"), ("MaxWaiting", "0"));
        using RateLimitLease onlyTurn = service.Services.GetRequiredService<ConcurrencyLimiter>().AttemptAcquire();

        (await Post(service.CreateClient(), Patient)).AssertProblem(503, "busy");
    }

    [Fact]
    public async Task A_body_of_another_type_is_refused()
    {
        await using Served service = ServedModel.Serve(models.Patients);

        (await Post(service.CreateClient(), Patient, "text/plain")).AssertProblem(415, "not-json");
    }

    /// <summary>The web server enforces this limit, so the test runs it, on a free loopback port.</summary>
    [Fact]
    public async Task A_large_body_is_refused()
    {
        await using WebApplication app = Build("--urls", "http://127.0.0.1:0", "--MaxRequestBytes", "1000");
        await app.StartAsync();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };

        Assert.Equal(HttpStatusCode.OK, (await Post(client, Patient.PadRight(1000))).Status);
        (await Post(client, Patient.PadRight(1001))).AssertProblem(413, "request-too-large");
    }

    [Fact]
    public async Task The_address_is_loopback_unless_another_is_given()
    {
        await using WebApplication app = Build();

        Assert.True(new Uri(app.Configuration["urls"]).IsLoopback);
    }

    private static void AssertNear(Answer<ReachRow> expected, Reply reply)
    {
        Assert.True(reply.Status == HttpStatusCode.OK, reply.Body.ToJsonString());
        JsonArray rows = reply.Body["rows"].AsArray();
        Assert.Equal(expected.Select(row => row.Time), rows.Select(row => (double)row["time"]));
        Assert.All(expected.Zip(rows), pair =>
        {
            Assert.Equal(pair.First.Mean, (double)pair.Second["mean"], Tolerance);
            Assert.Equal(pair.First.Lower, (double)pair.Second["lower"], 3 * Tolerance);
            Assert.Equal(pair.First.Upper, (double)pair.Second["upper"], 3 * Tolerance);
        });
    }

    private static async Task<Reply> Post(HttpClient client, string body, string type = "application/json")
    {
        using HttpResponseMessage response = await client.PostAsync("/reach", new StringContent(body, Encoding.UTF8, type));
        JsonNode json = JsonNode.Parse(await response.Content.ReadAsStringAsync());
        return new Reply(response.StatusCode, response.Content.Headers.ContentType.MediaType, json);
    }

    private WebApplication Build(params string[] settings) =>
        ScoringService.Service.Build(
            ["--Model", models.Patients, "--Logging:LogLevel:Default", "None", "--TimeoutSeconds", ServedModel.AmpleSeconds, .. settings]
        );

    private sealed record Reply(HttpStatusCode Status, string Type, JsonNode Body)
    {
        public void AssertProblem(int status, string code)
        {
            Assert.True((string)Body["code"] == code, Body.ToJsonString());
            Assert.Equal(status, (int)Status);
            Assert.Equal("application/problem+json", Type);
            Assert.NotEmpty((string)Body["detail"]);
        }
    }
}
