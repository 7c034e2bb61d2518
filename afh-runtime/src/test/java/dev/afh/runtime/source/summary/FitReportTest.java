package dev.afh.runtime.source.summary;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.afh.api.ChannelMap;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.MadeUpRecording;
import dev.afh.traces.Trace;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitReportTest {
  @TempDir Path folder;

  private static JsonNode json(Trace trace, String link) throws IOException {
    StringWriter out = new StringWriter();
    new TraceReport(trace, Fixtures.link(link)).writeJson(out);
    return new ObjectMapper().readTree(out.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {type: wifi, channel: 1, loss: 0.77}                                         | [1]
      {type: wifi, channel: 6, loss: 0.1}                                          | [6]
      {type: wifi, channel: 1, loss: 0.5}, {type: wifi, channel: 11, loss: 0.15}   | [1,11]
      {type: wifi, channel: 7, width_mhz: 40, loss: 0.8}                           | [7,11]
      {type: band, center_mhz: 2450, loss: 0.8}                                    | []
      {type: all_channels, loss: 0.2}                                              | []
      {type: all_channels, loss: 1, on_for: 300ms, off_for: 9s}                    | []
      """)
  void findsTheWifiThatIsThereAndNoMore(String interferers, String wifiChannels)
      throws IOException {
    assertThat(
            json(MadeUpRecording.of(folder, interferers, 15_000), "{}").get("likely_wifi_channels"))
        .hasToString(wifiChannels);
  }

  @Test
  void wifiThatMovesIsNamedWithItsTimes() throws IOException {
    JsonNode wifi =
        json(
                MadeUpRecording.of(
                    folder,
                    "{type: wifi, channel: 3, loss: 0.6, from: 20s, until: 50s}, {type: wifi, channel: 9, loss: 0.6, from: 50s, until: 90s}",
                    6000),
                "{}")
            .get("likely_wifi");
    assertThat(wifi.findValuesAsText("channel")).containsExactly("3", "9");
    assertThat(wifi.findValues("from_s"))
        .map(time -> Math.round(time.doubleValue()))
        .containsExactly(20L, 50L);
    assertThat(wifi.findValues("until_s"))
        .map(time -> Math.round(time.doubleValue()))
        .containsExactly(50L, 90L);
  }

  @Test
  void unusedChannelsAreAvoidedAndNoWifi() throws IOException {
    JsonNode info =
        json(MadeUpRecording.of(folder, "", 3000, event -> ChannelMap.range(30, 36)), "{}");
    assertThat(info.get("likely_wifi_channels")).isEmpty();
    assertThat(info.get("avoided_channels")).hasSize(30);
    assertThat(info.at("/best_fixed_map/channels")).hasToString("[30,31,32,33,34,35,36]");
  }

  @Test
  void aFewSamplesNameNeitherWifiNorAMap() throws IOException {
    JsonNode info =
        json(MadeUpRecording.of(folder, "{type: wifi, channel: 6, loss: 0.5}", 40), "{}");
    assertThat(info.get("likely_wifi_channels")).isEmpty();
    assertThat(info.get("best_fixed_map").isNull()).isTrue();
  }

  @Test
  void theBestFixedMapLeavesOutTheLossyBandAndKeepsToTheLink() throws IOException {
    Trace trace =
        MadeUpRecording.of(
            folder,
            "{type: band, center_mhz: 2440, half_width_mhz: 13, skirt_mhz: 0.1, loss: 0.5}",
            9000);
    StringWriter text = new StringWriter();
    new TraceReport(trace, LinkSettings.DEFAULTS).writeText(text);
    assertThat(text.toString())
        .contains("24 channels (0-10,24-36)")
        .endsWith("{0xff, 0x07, 0x00, 0xff, 0x1f}\n");
    assertThat(json(trace, "blocked_channels: 0-10").at("/best_fixed_map/hex").asText())
        .isEqualTo("1fff000000");
    assertThat(json(trace, "min_channels: 30").at("/best_fixed_map/channels").size())
        .isGreaterThanOrEqualTo(30);
  }
}
