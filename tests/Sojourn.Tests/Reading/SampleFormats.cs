using System.Text;
using static Sojourn.Tests.Archives;

namespace Sojourn.Tests;

/// <summary><see cref="SampleLog"/> as a small valid file in each format that Sojourn parses or unpacks itself.</summary>
internal static class SampleFormats
{
    public const string JsonText = """
        [
          {"id": 1, "time": "2024-02-27", "state": "marche", "tags": ["a", {"b": null}]},
          {"id": 1, "time": "2024-03-01", "state": "arr\u00eat", "note": "said \"no\",\nthen left"},
          {"state": "marche", "id": 2, "time": "2024-03-02", "load": -1.5e3},
          {"id": 2, "time": "2024-03-09", "state": "marche", "load": NaN, "ok": true}
        ]
        """;

    public const string JsonLinesText = """
        {"id":1,"time":"2024-02-27","state":"marche"}
        {"id":1,"time":"2024-03-01","state":"arrêt","by":{"name":"x"}}
        {"id":2,"time":"2024-03-02","state":"marche","load":0.5}
        {"id":2,"time":"2024-03-09","state":"marche","load":null}

        """;

    public const string XesText = """
        <?xml version="1.0" encoding="UTF-8"?>
        <!-- A comment. -->
        <log xes.version="1.0" xmlns="http://www.xes-standard.org/">
          <global scope="event"><string key="concept:name" value="unknown"/></global>
          <string key="concept:name" value="the log"/>
          <trace>
            <string key="concept:name" value="1"/>
            <event><string key="concept:name" value="marche"/><date key="time:timestamp" value="2024-02-27T00:00:00Z"/></event>
            <event>
              <date key="time:timestamp" value="2024-03-01T00:00:00Z"/>
              <string key="concept:name" value="arrêt"><string key="concept:name" value="nested"/></string>
              <list key="parts"><values><int key="part" value="7"/></values></list>
            </event>
          </trace>
          <trace>
            <string key="concept:name" value="2"/>
            <string key="site" value="R &amp; D"/>
            <event><string key="concept:name" value="marche"/><date key="time:timestamp" value="2024-03-02T00:00:00Z"/></event>
            <event><string key="concept:name" value="marche"/><date key="time:timestamp" value="2024-03-09T00:00:00Z"/></event>
          </trace>
        </log>
        """;

    /// <summary>Each file under a name with its usual extension. All give <see cref="SampleLog.Stays"/> with a step of a day.</summary>
    public static Dictionary<string, byte[]> All =>
        new()
        {
            ["log.json"] = Json,
            ["log.jsonl"] = JsonLines,
            ["log.xes"] = Xes,
            ["log.csv.gz"] = Gzip(Csv),
            ["log.xes.gz"] = Gzip(Xes),
            ["log.zip"] = Zip(("log.csv", Csv)),
        };

    public static byte[] Csv => Encoding.UTF8.GetBytes(SampleLog.Csv);

    public static byte[] Json => Encoding.UTF8.GetBytes(JsonText);

    public static byte[] JsonLines => Encoding.UTF8.GetBytes(JsonLinesText);

    public static byte[] Xes => Encoding.UTF8.GetBytes(XesText);
}
