package dev.afh.runtime.source.summary;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.traces.LossyLink;
import dev.afh.traces.SyntheticCapture;
import dev.afh.traces.SyntheticCapture.Header;
import dev.afh.traces.SyntheticLink;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceFiles;
import dev.afh.traces.TraceSummary;
import dev.afh.traces.TraceSummary.Tally;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What {@code trace info} says of a capture's drops, and of a sniffer that shares the losses. */
class CaptureReportTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Trace read(byte[] content) throws IOException {
    return TraceFiles.read(folder, content, null, warnings::add);
  }

  private static Tally total(Trace trace) {
    return TraceSummary.of(trace.recording()).total();
  }

  /** What {@code trace info --format json} says. */
  private static JsonNode info(Trace trace) throws IOException {
    StringWriter json = new StringWriter();
    new TraceReport(trace, LinkSettings.DEFAULTS).writeJson(json);
    return new ObjectMapper().readTree(json.toString());
  }

  private static String text(Trace trace) throws IOException {
    StringWriter text = new StringWriter();
    new TraceReport(trace, LinkSettings.DEFAULTS).writeText(text);
    return text.toString();
  }

  @ParameterizedTest
  @EnumSource(Header.class)
  void theCentralCallingAloneIsADropAndNoLoss(Header header) throws IOException {
    Trace trace =
        read(
            new SyntheticLink()
                .exchanges(124, event -> event < 100 ? "A" : "T")
                .capture
                .pcap(header));
    assertThat(total(trace)).isEqualTo(new Tally(100, 100, 100));
    JsonNode info = info(trace);
    assertThat(info.get("link_drops").intValue()).isOne();
    assertThat(info.get("drops"))
        .hasToString("[{\"time_s\":3.72,\"silent_from_s\":3.0,\"cause\":\"supervision_timeout\"}]");
    assertThat(text(trace)).contains("at 3.72 s (supervision timeout)");
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "08, true, supervision_timeout",
    "08, false, supervision_timeout",
    "28, true, instant_passed",
    "22, true, ''",
    "13, true, ''",
    "16, true, ''",
    "3E, true, ''"
  })
  void hciGivesTheReason(String reason, boolean hasStart, String cause) throws IOException {
    List<String> traffic = new ArrayList<>();
    if (hasStart) {
      traffic.add("04 3E 13 01 00 02 00 00 01 55 44 33 22 11 C0 10 00 00 00 0A 00 00");
    }
    for (int event = 0; event < 35; event++) {
      String counts = event < 30 ? "01 00 00 00 00 00 00" : "00 00 00 00 00 00 01";
      traffic.add("04 FF 0D 80 02 00 %02X 00 05 %s".formatted(event, counts));
    }
    traffic.add("04 05 04 00 02 00 " + reason);
    Trace trace = read(SyntheticCapture.btsnoop(false, traffic));
    JsonNode info = info(trace);
    assertThat(info.at("/drops/0/cause").asText()).isEqualTo(cause);
    assertThat(total(trace)).as("the controller's own counts").isEqualTo(new Tally(35, 35, 30));
    assertThat(info.at("/channels/5/transmitted").intValue()).isEqualTo(cause.isEmpty() ? 35 : 30);
    if (!cause.isEmpty()) {
      assertThat(info.at("/drops/0/silent_from_s").doubleValue()).isEqualTo(0.6);
      assertThat(text(trace)).contains("100.00% without the silence before a drop");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NORDIC_3, true, true",
    "BARE_RADIO, false, true",
    "BARE_RADIO, true, false",
    "RADIO, false, false"
  })
  void theBoundsHoldTheTruePdr(Header header, boolean isAlgorithm2, boolean hasRequest)
      throws IOException {
    LossyLink link = new LossyLink(isAlgorithm2, new Random(1));
    link.shareLosses();
    SyntheticCapture capture = link.capture;
    if (!hasRequest) {
      capture.packets.remove(0);
    }
    Trace trace = read(capture.pcap(header));
    JsonNode info = info(trace);
    assertThat(info.get("pdr").doubleValue()).isGreaterThan(link.truePdr() + 0.1);
    assertThat(info.at("/pdr_bounds/low").doubleValue())
        .isBetween(link.truePdr() - 0.01, link.truePdr());
    assertThat(info.at("/pdr_bounds/high").doubleValue()).isBetween(link.truePdr(), 1.0);
    assertThat(trace.notes().missesLosses()).isTrue();
    assertThat(warnings).singleElement().asString().contains("cluster by channel", "optimistic");

    for (int channel : List.of(3, 30)) {
      assertThat(info.at("/channels/" + channel + "/sniffer_crc_errors").longValue())
          .isEqualTo(
              capture.packets.stream()
                  .filter(sent -> sent.channel() == channel && !sent.isIntact())
                  .count());
    }
    assertThat(info.at("/channels/3/sniffer_missed_events").intValue()).isPositive();
    assertThat(text(trace)).contains("PDR bounds", "sniffer missed  sniffer CRC errors");
  }
}
