package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.runtime.Fixtures;
import dev.afh.runtime.source.replay.Fitness;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.summary.TraceSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ZephyrConsoleTest {
  static final String LOG =
      """
      *** Booting Zephyr OS ***
      [00:00:59.980,000] \u001B[0m<dbg> bt_afh.remap: e: 65535 c: 25 m: 0x1fffffffff p: 1\s
      \u001B[0m
      [00:01:00.000,031] \u001B[0m<dbg> bt_afh.remap: e: 0 c: 8 m: 0x1fffffffff p: 0\s
      \u001B[1;31m--- 2 messages dropped ---
      [00:01:00.060,000] \u001B[0m<dbg> bt_afh.remap: e: 3 c: 9 m: 0x1ffffffeff p: 1\s
      [00:01:00.080,000] \u001B[0m<dbg> bt_afh.remap: e: 4 c: 2""";

  @TempDir Path folder;

  static Stream<String> savedByTerminals() {
    return Stream.of(
        LOG,
        "=~=~=~= PuTTY log 2024.01.02 10:11:12 =~=~=~=\r\n" + LOG.replace("\n", "\r\r\n"),
        LOG.replaceAll("(?m)^", "[2024-01-02 10:11:12.345] "),
        LOG.replaceAll("\u001B\\[[0-9;]*m", "").replaceAll("(?m)^", "00> "),
        LOG.replaceAll("(?m)^\\[.*remap: ", ""));
  }

  @ParameterizedTest
  @MethodSource("savedByTerminals")
  void readsItHoweverItWasSaved(String log) throws IOException {
    List<String> warnings = new ArrayList<>();
    Trace trace = Fixtures.trace(folder, log.getBytes(UTF_8), null, warnings::add);
    TraceSummary summary = TraceSummary.of(trace.recording());
    assertThat(trace.format()).isEqualTo("zephyr-console");
    assertThat(summary.total()).isEqualTo(new TraceSummary.Tally(3, 3, 2));
    assertThat(summary.missingEvents()).isEqualTo(2);
    assertThat(trace.recording().timeline().interval()).hasMillis(20);
    assertThat(trace.recording().maps().updates()).hasValue(1);
    assertThat(warnings).anyMatch(warning -> warning.contains("cut off"));
  }

  @Test
  void aLogWithoutLossIsNoProofOfAGoodLink() throws IOException {
    Texts texts = new Texts(folder);
    String line = "e: EVENT c: CHANNEL m: 0x1fffffffff p: 1\n";
    Trace trace =
        texts.read(
            IntStream.range(0, 1000).mapToObj(event -> Texts.line(line, event)).collect(joining()));
    assertThat(texts.warnings).anyMatch(warning -> warning.contains("also if that is a NAK"));
    assertThat(Fitness.of(trace, new Replay(trace.recording())).rating())
        .isEqualTo(Fitness.Rating.POOR);
    assertThat(TraceSummary.of(trace.recording()).firstTries().pdr()).isEmpty();
  }
}
