package dev.afh.traces;

import static dev.afh.traces.Texts.CONSOLE_LOG;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ZephyrConsoleTest {
  @TempDir Path folder;

  static Stream<String> savedByTerminals() {
    return Stream.of(
        CONSOLE_LOG,
        "=~=~=~= PuTTY log 2024.01.02 10:11:12 =~=~=~=\r\n" + CONSOLE_LOG.replace("\n", "\r\r\n"),
        CONSOLE_LOG.replaceAll("(?m)^", "[2024-01-02 10:11:12.345] "),
        CONSOLE_LOG.replaceAll("\u001B\\[[0-9;]*m", "").replaceAll("(?m)^", "00> "),
        CONSOLE_LOG.replaceAll("(?m)^\\[.*remap: ", ""));
  }

  @ParameterizedTest
  @MethodSource("savedByTerminals")
  void readsItHoweverItWasSaved(String log) throws IOException {
    List<String> warnings = new ArrayList<>();
    Trace trace = TraceFiles.read(folder, log.getBytes(UTF_8), null, warnings::add);
    TraceSummary summary = TraceSummary.of(trace.recording());
    assertThat(trace.format()).isEqualTo("zephyr-console");
    assertThat(summary.total()).isEqualTo(new TraceSummary.Tally(3, 3, 2));
    assertThat(summary.missingEvents()).isEqualTo(2);
    assertThat(trace.recording().timeline().interval()).hasMillis(20);
    assertThat(trace.recording().maps().updates()).hasValue(1);
    assertThat(warnings).anyMatch(warning -> warning.contains("cut off"));
  }
}
