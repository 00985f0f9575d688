using System.Xml.Linq;
using PuppeteerSharp;

namespace Sojourn.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Odd = "<b>x</b>";

    private readonly Scratch scratch = new();

    [Fact]
    public async Task In_a_browser_the_page_is_whole_silent_offline_and_fits_the_screen()
    {
        string chromium = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .SelectMany(folder => new[] { "chromium", "chromium-browser", "google-chrome" }.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(chromium is null, "No Chromium is on the PATH.");
        Tool.Succeeds("report", OddFleet(), "--up", "running", "--title", "<script>alert(1)</script>", "-o", scratch["few.html"]);
        Tool.Succeeds("report", ManyStates(), "--up", "state 1", "--draws", "200", "-o", scratch["many.html"]);
        await using IBrowser browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = chromium,
                UserDataDir = scratch["profile"],
                Timeout = 120_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
                ],
            }
        );
        foreach (var (name, width) in new[] { ("few.html", 1280), ("few.html", 360), ("many.html", 1280), ("many.html", 360) })
        {
            await using IPage page = await browser.NewPageAsync();
            (List<string> complaints, List<string> requests, string address) = ([], [], new Uri(scratch[name]).AbsoluteUri);
            page.Console += (_, e) => complaints.Add(e.Message.Text);
            page.PageError += (_, e) => complaints.Add(e.Message);
            page.Request += (_, e) => requests.Add(e.Request.Url);
            await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
            await page.GoToAsync(address);
            await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(folded => folded.open = true)");

            Assert.Equal(
                ["findings", "assumed", "states", "histories", "forecast", "census", "reliability", "longrun", "stays", "check"],
                await page.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('section')].map(section => section.id)")
            );
            Assert.Empty(complaints);
            Assert.Equal([address], requests);
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, width);
            Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('b, script').length"));
            Assert.Contains(
                Odd,
                await page.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('h3')].map(heading => heading.innerText)")
            );
            Assert.Empty(
                await page.EvaluateExpressionAsync<string[]>(
                    """
                    [...document.querySelectorAll('svg text')].filter(text => {
                      const own = text.getBoundingClientRect(), frame = text.ownerSVGElement.getBoundingClientRect();
                      return own.width > 0 && (own.left < frame.left - 1 || own.right > frame.right + 1 || own.top < frame.top - 1 || own.bottom > frame.bottom + 1);
                    }).map(text => text.textContent)
                    """
                )
            );
            Assert.InRange(new FileInfo(scratch[name]).Length, 1, 3 << 20);
        }
    }

    [Fact]
    public void What_needs_the_rows_is_left_out_for_other_inputs()
    {
        Tool.Succeeds("fit", Files.Example("patients.csv"), "-o", scratch["m.json"]);
        foreach (string input in new[] { scratch["m.json"], Files.Case("factory.json"), Files.Case("tiny-prior.json") })
        {
            string page = Tool.Succeeds("report", input, "-o", "-").Output;
            Assert.Contains("id=\"forecast\"", page);
            Assert.DoesNotMatch("id=\"check\"|id=\"histories\"|NaN", page);
        }

        Tool.Run("check", scratch["m.json"]).Fails(1, "rows of data");
    }

    [Theory]
    [InlineData("id,time,state\na,0,up\n")]
    [InlineData("id,time,state\na,0,up\na,3,down\n")]
    [InlineData("state,duration,next\nup,3,down\nup,4,\ndown,1,up\n")]
    [InlineData("state,steps,next,count\nup,3,down,5\ndown,1,up,4\n")]
    public void Next_to_no_data_still_gives_a_page(string text) =>
        Assert.DoesNotContain("NaN", Tool.Succeeds("report", scratch.Write("d.csv", text), "-o", "-").Output);

    [Theory]
    [InlineData("forecast")]
    [InlineData("census")]
    [InlineData("reach", "--to", Odd)]
    public void A_chart_is_well_formed_and_names_the_states_literally(params string[] question)
    {
        Tool.Succeeds([.. question, OddFleet(), "--draws", "50", "-o", scratch["chart.svg"]]);
        string[] texts =
        [
            .. XDocument
                .Load(scratch["chart.svg"])
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(text => text.Value),
        ];
        Assert.Contains("days ahead", texts);
        Assert.Contains(texts, text => text.Contains(Odd));
        Tool.Run("longrun", OddFleet(), "-o", scratch["chart.svg"]).Fails(2, "no chart");
    }

    public void Dispose() => scratch.Dispose();

    private string OddFleet() => scratch.Write("fleet.csv", File.ReadAllText(Files.Example("fleet.csv")).Replace("degraded", Odd));

    private string ManyStates()
    {
        var random = new Random(1);
        string Name(int state) =>
            state == 0 ? Odd
            : state == 7 ? "Awaiting_confirmation_from_the_customers_regional_procurement_office"
            : $"state {state}";
        return scratch.Write(
            "many.csv",
            "id,time,state\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 40)
                        .SelectMany(id =>
                        {
                            (int time, int state) = (0, 0);
                            return Enumerable
                                .Range(0, 40)
                                .Select(_ => $"{id},{time += random.Next(1, 9)},{Name(state = (state + random.Next(1, 4)) % 30)}\n");
                        })
                )
        );
    }
}
