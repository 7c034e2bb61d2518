package dev.afh.traces;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HciCaptureTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final List<String> traffic = new ArrayList<>();

  /** Version 2 of the enhanced event, for a link at 20 ms. */
  private void connect(int role, int latency) {
    traffic.add("01 03 0C 00");
    traffic.add("04 0E 04 01 03 0C 00");
    traffic.add(
        "04 3E 22 29 00 02 00 %02X 01 55 44 33 22 11 C0%s 10 00 %02X 00 80 0C 00 FF FF FF"
            .formatted(role, " 00".repeat(12), latency));
  }

  private void report(int counter, String counts) {
    traffic.add(
        "04 FF 0D 80 02 00 %02X %02X 05 %s".formatted(counter & 0xFF, counter >> 8, counts));
  }

  private Trace read() throws IOException {
    return TraceFiles.read(folder, SyntheticCapture.btsnoop(false, traffic), null, warnings::add);
  }

  @Test
  void aSubratedLinkKeepsEveryReport() throws IOException {
    connect(0, 0);
    traffic.add("04 3E 0C 23 00 02 00 2C 01 00 00 00 00 80 0C");
    IntStream.range(0, 10).forEach(event -> report(300 * event, "01 00 00 00 00 00 00"));
    Trace trace = read();
    assertThat(trace.connection()).isEqualTo("C0:11:22:33:44:55");
    assertThat(trace.recording().size()).isEqualTo(10);
    assertThat(trace.recording().maps().at(0)).contains(ChannelMap.ALL);
  }

  @Test
  void aPeripheralsSilentEventsAreLossesAndItsMapIsUnknown() throws IOException {
    connect(1, 4);
    report(0, "01 00 00 00 00 00 00");
    report(5, "00 00 00 00 00 00 01");
    Trace trace = read();
    assertThat(TraceSummary.of(trace.recording()).total())
        .isEqualTo(new TraceSummary.Tally(2, 2, 1));
    assertThat(trace.recording().maps().at(0)).isEmpty();
    assertThat(warnings).anyMatch(warning -> warning.contains("the controller is the peripheral"));
  }
}
