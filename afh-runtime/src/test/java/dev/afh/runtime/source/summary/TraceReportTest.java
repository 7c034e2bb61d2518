package dev.afh.runtime.source.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.traces.TraceFiles;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceReportTest {
  @TempDir Path folder;
  private final StringWriter text = new StringWriter();

  /** Events that take turns on channels 0 to 3. Channel 0 loses everything. */
  private JsonNode report(int events) throws IOException {
    String csv =
        IntStream.range(0, events)
            .mapToObj(i -> "%d,%d,%d,20\n".formatted(i, i % 4, Math.min(1, i % 4)))
            .collect(joining("", "event,channel,acked,interval_ms\n", ""));
    TraceReport report =
        new TraceReport(
            TraceFiles.read(folder, csv.getBytes(UTF_8), null, Fixtures.NO_WARNINGS),
            LinkSettings.DEFAULTS);
    report.writeText(text);
    StringWriter json = new StringWriter();
    report.writeJson(json);
    return new ObjectMapper().readTree(json.toString());
  }

  @Test
  void tooFewPacketsGiveCountsAndNoPdr() throws IOException {
    JsonNode info = report(19);
    assertThat(info.get("transmitted").intValue()).isEqualTo(19);
    assertThat(info.at("/channels/3/acknowledged").intValue()).isEqualTo(4);
    assertThat(new String[] {"/pdr", "/first_try_pdr", "/mean_channel_pdr", "/channels/3/pdr"})
        .allMatch(pointer -> info.at(pointer).isNull());
    assertThat(text.toString())
        .contains("unknown: it takes 20 packets", "too few; 0 lost")
        .doesNotContain("as recorded");
  }

  @Test
  void enoughPacketsGiveEachPdr() throws IOException {
    JsonNode info = report(20);
    assertThat(new String[] {"/pdr", "/first_try_pdr", "/mean_channel_pdr"})
        .allMatch(pointer -> info.at(pointer).doubleValue() == 0.75);
    assertThat(info.at("/channels/3/pdr").doubleValue()).isEqualTo(1);
    assertThat(text.toString())
        .contains("75.00% as recorded", "first-try PDR")
        .doesNotContain("skipped", "too few", "estimated");
  }

  @Test
  void firstTriesFromCountsAreSaidToBeEstimated() throws IOException {
    String csv =
        IntStream.range(0, 20)
            .mapToObj(i -> i + ",4,2,1,20\n")
            .collect(joining("", "event,channel,tx,acked,interval_ms\n", ""));
    new TraceReport(
            TraceFiles.read(folder, csv.getBytes(UTF_8), null, Fixtures.NO_WARNINGS),
            LinkSettings.DEFAULTS)
        .writeText(text);
    assertThat(text.toString()).contains("acknowledged, as estimated from the counts");
  }
}
