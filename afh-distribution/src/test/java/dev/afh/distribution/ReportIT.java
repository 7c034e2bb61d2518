package dev.afh.distribution;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.afh.io.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;

/** Opens reports in a real browser, and reads back what was drawn. */
class ReportIT {
  private static final String HOSTILE = "</script><img src=x onerror=alert(1)>{a|b} $& &amp;";

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser(folder);
  }

  @AfterAll
  static void stopBrowser() {
    Optional.ofNullable(browser).ifPresent(Browser::quit);
  }

  @AfterEach
  void theConsoleIsEmptyAndNothingWasFetched() {
    browser.assertQuietAndOffline();
  }

  /** Runs a command. Every page must be legible at both widths, and is left open at the wider. */
  private static JsonNode open(String name, Object... command) throws IOException {
    JsonNode json =
        Afh.run(List.of(command), "--out", folder.resolve(name), "--format", "json")
            .succeeded()
            .json();
    for (int width : List.of(Browser.PHONE, Browser.LAPTOP)) {
      browser.open(folder.resolve(name).resolve("report.html"), width);
      assertThat(browser.textFaults()).as("%s at %d px", name, width).isEmpty();
    }
    return json;
  }

  private static String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  private static List<String> texts(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(WebElement::getText)
        .toList();
  }

  private static Path scenario(String interferers) throws IOException {
    return Files.writeString(
        folder.resolve("air.yaml"),
        "{duration: 100s, background_loss: 0, interferers: [" + interferers + "]}");
  }

  @Test
  void theVerdictComesFirstAndTheChartsDrawTheResults() throws IOException {
    Path air = scenario("{type: band, channels: 5-12, loss: 1, from: 20s, until: 60s}");
    JsonNode json =
        open(
            "plain",
            List.of("compare", "--scenario", air, "--scenario", "residential"),
            List.of("--policy=oracle", "--policy=noafh", "--policy=eafh"));
    assertThat(text(".verdict")).startsWith("eafh is best").contains("That lead is beyond chance.");
    assertThat(texts("article:first-of-type tbody"))
        .satisfiesExactly(
            policies -> assertThat(policies).matches("eafh best .*\nnoafh \\d.*"),
            apart -> assertThat(apart).matches("oracle limit .*"));
    assertThat(text("body").replace(text("#method"), "")).doesNotContain("Bonferroni");
    assertThat(text("body > :last-of-type:is(details)")).contains("Method", "Bonferroni");

    for (int source : List.of(1, 0)) {
      browser.findElements(By.cssSelector("#sources button")).get(source).click();
      assertThat(browser.textFaults()).isEmpty();
      JsonNode eafh = json.at("/results/" + (3 * source + 2));
      assertThat(browser.number("overhead", "option.series[1].data[0].value[0]"))
          .isCloseTo(100 * Afh.mean(eafh, "control_overhead"), within(1e-3));
      assertThat(text("#overhead"))
          .contains(Text.format("%.2f%%", 100 * Afh.mean(eafh, "total_overhead")));
      assertThat(browser.chart("distribution", "option.series[0].data[1].value"))
          .isEqualTo(List.of(37L, 37L, 37L, 37L, 37L));
    }
    assertThat(text("#loss")).contains("log scale");
    double loss = 100 * (1 - Afh.mean(json.at("/results/2"), "pdr"));
    assertThat(browser.number("loss", "10 ** option.series[0].data[0].value[0]"))
        .isCloseTo(loss, within(1e-3));
    assertThat(browser.number("trade-off", "10 ** option.series[2].data.at(-1).value[1]"))
        .isCloseTo(loss, within(1e-3));
    assertThat(browser.number("exclusion", "option.series[0].data.at(-1).seconds")).isEqualTo(40);

    assertThat(browser.drawnExtent(0, "lossShade(1)")).containsExactly(5L, 12L, 20L, 60L);
    assertThat(browser.drawnExtent(5, "COLOUR.excluded"))
        .as("what the oracle excluded")
        .containsExactly(5L, 12L, 20L, 60L);
    assertThat(text("#timeline")).doesNotContain("link drop", "not measured");
    browser.chart("timeline", "chart.dispatchAction({type: 'dataZoom', start: 50, end: 70})");
    Afh.eventually(() -> browser.drawnExtent(0, "lossShade(1)").equals(List.of(5L, 12L, 50L, 60L)));
  }

  @Test
  void clippedAndOverlappingTextIsFound() throws IOException {
    open("spoilt", "compare", "--scenario=zigbee", "--policy=eafh", "--seeds=1", "--duration=5s");
    browser.executeScript(
        """
        const drawn = (id, words) => [...document.querySelectorAll(`#${id} text`)].find((text) => text.textContent === words);
        drawn('loss', 'Packets lost').setAttribute('x', -30);
        drawn('overhead', 'map updates').setAttribute('x', -60);
        document.querySelector('h1').style = 'width: 40px; overflow: hidden; white-space: nowrap';
        """);
    assertThat(browser.textFaults())
        .containsExactlyInAnyOrder(
            "clipped: Comparison of channel-map policies",
            "clipped: Packets lost",
            "overlapping: retransmissions | map updates");
  }

  @Test
  void aLinkWithDataShowsItsGoodputLatencyAndCurrent() throws IOException {
    JsonNode eafh =
        open(
                "traffic",
                "compare",
                Afh.CHECKOUT.resolve("examples/experiments/firmware-download.yaml"),
                List.of("--policy=noafh", "--policy=eafh", "--seeds=3", "--duration=20s"))
            .at("/results/1");
    double goodput = Afh.mean(eafh, "goodput_kbps");
    double latency = Afh.mean(eafh, "latency_ms_p99");
    double current = Afh.mean(eafh, "peripheral_radio_ua");
    assertThat(browser.number("yield", "option.series[0].data[0].value[0]"))
        .isCloseTo(goodput, within(0.001));
    assertThat(text("#latency")).contains(Text.format("%.1f", latency));
    assertThat(text("#current")).contains(Text.format("%,.0f", current));
    assertThat(texts("article:first-of-type tbody tr:first-child .value"))
        .startsWith(
            Text.format("%.1f", goodput),
            Text.format("%.1f", latency),
            "0.00",
            Text.format("%.0f", current));
    assertThat(text(".verdict"))
        .contains(
            Text.format("draws %,.0f µA", current),
            Text.format("that is %.2f nC against", current / goodput));
  }

  @Test
  void aDropIsMarkedInARunAndInItsRecording() throws IOException {
    Path air = scenario("{type: all_channels, loss: 1, from: 40s, until: 45s}");
    open("drop", "compare", "--scenario", air, "--policy=noafh", "--seeds=1", "--record", folder);
    assertThat(browser.drawnExtent(1, "COLOUR.drop")).endsWith(44L, 44L);
    assertThat(texts("article thead th")).contains("Link drops a run", "Available %");

    open("dropped", "trace", "info", folder.resolve("air.yaml_noafh_seed1.csv"));
    assertThat(text("h2")).endsWith("and dropped once");
    assertThat(text(".verdict")).containsPattern("The drop was at 4[34]\\.\\d+ s");
    assertThat(browser.drawnExtent(0, "COLOUR.drop")).endsWith(44L, 44L);
  }

  /** 200.1 s with no events from 50 to 90 s. From 120 s, the map leaves out channels 0 to 4. */
  private static Path recording(String name, boolean hasWifi) throws IOException {
    StringBuilder rows = new StringBuilder("time_ms,event,channel,acked,map\n");
    for (int event = 0; event < 10_005; event++) {
      int channel = event < 6000 ? event % 37 : 5 + event % 32;
      boolean isLost = hasWifi && channel >= 11 && channel <= 20;
      if (event < 2500 || event >= 4500) {
        rows.append(
            Text.format(
                "%d,%d,%d,%d,%s\n",
                20 * event, event, channel, isLost ? 0 : 1, event < 6000 ? "0-36" : "5-36"));
      }
    }
    return Files.writeString(folder.resolve(name), rows);
  }

  @Test
  void aRecordingsPageShowsItsLossItsMapsAndItsWifi() throws IOException {
    JsonNode json = open("recording", "trace", "info", recording("<b>&amp;.csv", true));
    assertThat(text(".verdict"))
        .startsWith(Text.format("This link lost %.2f%%", 100 - 100 * json.get("pdr").doubleValue()))
        .contains(
            "<b>&amp;.csv", "10 lost over 10% of the packets: channels 11-20", "Wi-Fi channel 6");
    assertThat(browser.chart("channels", "option.series[0].data.slice(10, 12)"))
        .isEqualTo(List.of(0L, 100L));
    assertThat(text("#timeline")).contains("Wi-Fi 6");
    assertThat(browser.drawnExtent(1, "COLOUR.excluded")).containsExactly(0L, 4L, 120L, 200L);
  }

  @Test
  void aCleanRecordingsPageFindsNothing() throws IOException {
    open("clean", "trace", "info", recording("clean.csv", false));
    assertThat(text(".verdict"))
        .startsWith("This recording shows no lost packet")
        .contains("none lost over 10%", "no Wi-Fi");
    assertThat(text("#timeline")).doesNotContain("Wi-Fi", "link drop");
  }

  @Test
  void oneGoodPacketIsNeitherJudgedNorDrawnAsLoss() throws IOException {
    Path trace = Files.writeString(folder.resolve("one.csv"), "time_ms,channel,acked\n0,1,1\n");
    open("one", "trace", "info", trace);
    assertThat(text("h2")).contains("too short to judge");
    assertThat(browser.executeScript("return rasterOf(report.interference).share(1, 0)"))
        .isEqualTo(0L);
  }

  @Test
  void aHoleIsNotDrawnAsMeasured() throws IOException {
    Path trace = recording("hole.csv", true);
    for (List<Object> command :
        List.<List<Object>>of(
            List.of("trace", "info", trace),
            List.of("compare", "--trace", trace, "--policy=eafh", "--seeds=2"))) {
      open("hole", command);
      browser.chart("timeline", "chart.dispatchAction({type: 'dataZoom', start: 0, end: 50})");
      Afh.eventually(
          () -> browser.drawnExtent(0, "COLOUR.hatch").equals(List.of(0L, 36L, 50L, 90L)));
      assertThat(text("#timeline")).contains("not measured");
    }
  }

  @Test
  void labelsStayTextInThePageItsTooltipsAndASavedChart() throws Exception {
    Path experiment =
        Files.writeString(
            folder.resolve("it's.yaml"),
            "{sources: [{scenario: residential, label: '%s'}], policies: [{id: eafh, label: '%s'}], seeds: 2, duration: 10s}"
                .formatted(HOSTILE, HOSTILE));
    JsonNode json = open("hostile", "compare", experiment, "--first-seed", 7);
    browser.chart(
        "overhead", "chart.dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0})");
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(text("tbody th")).startsWith(HOSTILE);

    browser.executeScript("document.querySelector('#trade-off + figcaption button').click()");
    Afh.eventually(
        () ->
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("trade-off.svg").toFile())
                .getDocumentElement()
                .getTextContent()
                .contains(HOSTILE));

    String command = text("#command");
    Afh.execute(folder, "sh", "-c", command.replaceFirst("afh", Afh.LAUNCHER.toString()))
        .succeeded();
    assertThat(new ObjectMapper().readTree(folder.resolve("repeated/results.json").toFile()))
        .as("the command repeats it")
        .isEqualTo(json);
  }

  @Test
  void aDayLongTraceStaysUnderFiveMegabytes() throws IOException {
    Random random = new Random(1);
    Path trace =
        Files.writeString(
            folder.resolve("day.csv"),
            IntStream.range(0, 86_400)
                .mapToObj(
                    second ->
                        second
                            + ","
                            + random.nextInt(37)
                            + ","
                            + Math.min(1, random.nextInt(3))
                            + "\n")
                .collect(joining("", "time_s,channel,acked\n", "")));
    open("day", "compare", "--trace", trace, "--seeds", 1);
    assertThat(Files.size(folder.resolve("day/report.html"))).isLessThan(5_000_000);
    assertThat(text("#timeline")).contains("Time (h)", "24");
  }

  @Test
  void aSweepShowsEverySettingAndAFrontWithoutNoAfh() throws IOException {
    JsonNode results =
        open(
                "sweep",
                List.of("sweep", "--scenario=fast-dynamics", "--policy=noafh", "--policy=eafh"),
                "--vary=eafh.base_exclusion={from: 1s, to: 20s, step: 1s}",
                List.of("--vary=eafh.short_window=15", "--vary=link.min_channels=6"),
                List.of("--seeds=2", "--duration=2m"))
            .get("results");
    assertThat(Afh.run("merge", folder.resolve("sweep"), "--out", folder.resolve("table")).out())
        .contains("* eafh", "  noafh")
        .doesNotContain("* noafh");
    assertThat(
            browser.chart(
                "trade-off", "option.series[0].data.length + option.series[2].data.length"))
        .isEqualTo(21L);
    assertThat(results.at("/0/on_front").booleanValue()).as("noafh, by definition").isTrue();
    assertThat(browser.chart("trade-off", "option.series[1].data.length"))
        .isEqualTo(
            results.findValues("on_front").stream().filter(JsonNode::booleanValue).count() - 1);
    assertThat(texts("article tbody th"))
        .contains("noafh:link.min_channels=6")
        .anyMatch(label -> label.endsWith(" front"));
  }

  @Test
  void eachPeripheralHasItsFiguresAndItsAirUnderTheOneMap() throws IOException {
    scenario("");
    Path experiment =
        Files.writeString(
            folder.resolve("several.yaml"),
            """
            {sources: [air.yaml], policies: [noafh, oracle], seeds: 2, duration: 20s,
             peripherals: [{name: tag, count: 2, link: {interval: 30ms, payload_bytes: 100}},
                           {name: '<img>&amp;', interferers: [{type: band, channels: 5-12, loss: 1, from: 4s, until: 12s}]}]}
            """);
    JsonNode noAfh = open("several", "compare", experiment).at("/results/0");
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(text("td.name")).startsWith("<img>&amp;");
    assertThat(text(".peripherals tbody tr").replace('\n', ' '))
        .startsWith(
            Text.format(
                "<img>&amp; worst %.2f",
                100 * Afh.mean(noAfh.at("/peripherals/2"), "delivered_share")));
    assertThat(text("#timeline")).contains("The air of tag-1 and tag-2", "The air of <img>&amp;");
    assertThat(browser.drawnExtent(2, "lossShade(1)")).isEmpty();
    assertThat(browser.drawnExtent(3, "lossShade(1)")).containsExactly(5L, 12L, 4L, 12L);

    browser.findElements(By.cssSelector("#maps button")).get(1).click();
    assertThat(text("#timeline")).contains("The one map of oracle");
    assertThat(browser.drawnExtent(2, "COLOUR.excluded")).containsExactly(5L, 12L, 4L, 12L);
    assertThat(browser.drawnExtent(3, "avoidedShade(1)")).containsExactly(5L, 12L, 4L, 12L);
  }

  @Test
  void aJournalOfTheFirstReleaseGetsItsPictures() throws IOException {
    open("stored", "merge", Afh.CHECKOUT.resolve("afh-distribution/src/test/stored/format-1"));
    assertThat(text(".verdict")).startsWith("eafh:short_window=15 is best");
    assertThat(text("#timeline")).contains("The interference", "eafh:short_window=15 (best)");
  }
}
