using PuppeteerSharp;

namespace Sojourn.Tests;

/// <summary>What only a real browser shows of a report. Starting one is slow, so a single test looks at every page.</summary>
public sealed class ReportInBrowserTests : IDisposable
{
    private const int DesktopWidth = 1280;
    private const int PhoneWidth = 360;
    private const int MaxPageBytes = 3 << 20;

    /// <summary>The texts that reach more than a pixel beyond the edge of their picture.</summary>
    private const string ClippedTextsScript = """
        [...document.querySelectorAll('svg text')].filter(text => {
          const own = text.getBoundingClientRect();
          const frame = text.ownerSVGElement.getBoundingClientRect();
          const clippedAcross = own.left < frame.left - 1 || own.right > frame.right + 1;
          const clippedDown = own.top < frame.top - 1 || own.bottom > frame.bottom + 1;
          return own.width > 0 && (clippedAcross || clippedDown);
        }).map(text => text.textContent)
        """;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task In_a_browser_the_page_is_whole_silent_offline_and_fits_the_screen()
    {
        string chromium = FindChromium();
        Assert.SkipWhen(chromium is null, "No Chromium is on the PATH.");
        string[] reports =
        [
            WriteReport("fleet", AwkwardData.Fleet(), "--up", "running", "--title", "<script>alert(1)</script>"),
            WriteReport("many", AwkwardData.ManyStates(), "--up", "state 1", "--draws", "200"),
        ];

        await using IBrowser browser = await LaunchAsync(chromium);

        foreach (string report in reports)
        {
            Assert.InRange(new FileInfo(report).Length, 1, MaxPageBytes);
            await AssertSoundAsync(browser, report, DesktopWidth);
            await AssertSoundAsync(browser, report, PhoneWidth);
        }
    }

    public void Dispose() => scratch.Dispose();

    private static string FindChromium()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome"];
        string[] folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        return folders.SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
    }

    private static async Task AssertSoundAsync(IBrowser browser, string report, int width)
    {
        string address = new Uri(report).AbsoluteUri;
        List<string> complaints = [];
        List<string> requests = [];
        await using IPage page = await browser.NewPageAsync();
        page.Console += (_, logged) => complaints.Add(logged.Message.Text);
        page.PageError += (_, error) => complaints.Add(error.Message);
        page.Request += (_, sent) => requests.Add(sent.Request.Url);

        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
        await page.GoToAsync(address);
        await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(folded => folded.open = true)");

        Assert.Equal(
            ["findings", "assumed", "states", "histories", "forecast", "census", "reliability", "longrun", "stays", "check"],
            await ReadAllAsync(page, "section", "id")
        );
        Assert.Empty(complaints);
        Assert.Equal([address], requests);

        // Neither the state's name nor the title has become an element.
        Assert.Empty(await ReadAllAsync(page, "b, script", "tagName"));
        Assert.Contains(AwkwardData.MarkupName, await ReadAllAsync(page, "h3", "innerText"));

        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, width);
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(ClippedTextsScript));
    }

    /// <summary>One property of every element that matches a selector.</summary>
    private static Task<string[]> ReadAllAsync(IPage page, string selector, string property) =>
        page.EvaluateExpressionAsync<string[]>($"[...document.querySelectorAll('{selector}')].map(element => element.{property})");

    private string WriteReport(string name, string table, params string[] flags)
    {
        string report = scratch[name + ".html"];
        Tool.Succeeds(["report", scratch.Write(name + ".csv", table), .. flags, "-o", report]);
        return report;
    }

    private Task<IBrowser> LaunchAsync(string chromium)
    {
        List<string> args = ["--disable-gpu", "--disable-quic", "--disable-component-update"];

        // Chromium refuses to start as root with its sandbox on.
        if (Environment.IsPrivilegedProcess)
        {
            args.Add("--no-sandbox");
        }

        var options = new LaunchOptions
        {
            ExecutablePath = chromium,
            UserDataDir = scratch["profile"],
            Timeout = 120_000,
            Args = [.. args],
        };
        return Puppeteer.LaunchAsync(options);
    }
}
