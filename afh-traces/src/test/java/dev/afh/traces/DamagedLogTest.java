package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.ChannelMap;
import dev.afh.io.Place;
import dev.afh.link.Reception;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs with a poor clock, or with what a reboot leaves. */
class DamagedLogTest {
  private static final String HEADER = "time_ms,event,channel,acked\n";
  private static final String ROWS = lines(100, event -> event * 20 + "," + event + ",5,1\n");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(joining());
  }

  private Trace read(String text) throws IOException {
    return TraceFiles.read(folder, text.getBytes(UTF_8), null, warnings::add);
  }

  private static long missing(Trace trace) {
    return TraceSummary.of(trace.recording()).missingEvents();
  }

  @ParameterizedTest
  @CsvSource({
    "event, 50, 50, -1700000", "event, 50, 50, 3000", "event, 50, 50, 1700000",
        "event, 0, 0, -1700000",
    "event, 99, 99, 1700000", "event, 50, 99, 3600000", "other, 50, 50, -1700000",
        "other, 50, 50, 1700000"
  })
  void wrongTimesMakeNoHole(String counterColumn, int first, int last, int errorMillis)
      throws IOException {
    Trace trace =
        read(
            HEADER.replace("event", counterColumn)
                + lines(
                    100,
                    event ->
                        1_800_000
                            + event * 20
                            + (event >= first && event <= last ? errorMillis : 0)
                            + ","
                            + event
                            + ",5,1\n"));
    assertThat(missing(trace)).isZero();
    assertThat(trace.recording().timeline().length()).hasSeconds(2);
    warnings.removeIf(warning -> warning.contains("this column is ignored: 'other'"));
    assertThat(warnings).singleElement().asString().contains("the time is damaged", "1 row");
  }

  @ParameterizedTest
  @CsvSource({
    "20000, 15625",
    "20000, 100000",
    "20000, 1000000",
    "7500, 15625",
    "30000, 15625",
    "50000, 15625",
    "15000, 10000",
    "7500, 1000"
  })
  void coarseTimesWithoutACounterGiveTheIntervalAndOnlyRealHoles(long interval, long tick)
      throws IOException {
    String header = "time_us,channel,acked\n";
    IntFunction<String> row = event -> event * interval / tick * tick + ",5,1\n";
    Trace whole = read(header + lines(3000, row));
    assertThat(whole.recording().timeline().interval()).hasNanos(interval * 1000);
    assertThat(missing(whole)).isZero();
    Trace holed =
        read(header + lines(3000, event -> row.apply(event < 1500 ? event : event + 1000)));
    assertThat(holed.recording().timeline().interval()).hasNanos(interval * 1000);
    assertThat(missing(holed)).isBetween(999 - tick / interval, 1001 + tick / interval);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 20, 100})
  void exactTimesWithoutACounterShowEveryMissingEvent(int millis) throws IOException {
    Random random = new Random(1);
    Trace trace =
        read(
            "time_ms,channel,acked\n"
                + lines(
                    3000,
                    event ->
                        event % 2999 != 0 && random.nextInt(5) == 0
                            ? ""
                            : event * millis + ",5,1\n"));
    assertThat(trace.recording().timeline().interval()).hasMillis(millis);
    assertThat(missing(trace)).isEqualTo(3000 - trace.recording().size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2000,10\n", "2000,100,5,\n", "*** Booting ***\n", "20\n*** Booting ***\n"})
  void debrisIsSkippedOnlyBeforeARestart(String partialRows) throws IOException {
    for (String restart : List.of(ROWS, HEADER + ROWS)) {
      warnings.clear();
      assertThat(read(HEADER + ROWS + partialRows + restart).recording().size()).isEqualTo(200);
      assertThat(warnings.get(0)).contains("before a restart", "line 102");
    }
    assertThatThrownBy(() -> read(HEADER + ROWS + partialRows + "2020,101,5,1\n"))
        .hasMessageContaining("trace:102: ");
  }

  @Test
  void aBadValueInAFullRowIsAnErrorEvenBeforeARestart() {
    assertThatThrownBy(() -> read(HEADER + ROWS + "2000,100,37,1\n" + HEADER + ROWS))
        .hasMessageContaining("trace:102: channel must be");
  }

  @Test
  void withoutTimesALeapToNearZeroIsARestart() throws IOException {
    Trace trace =
        read(
            "event,channel,acked\n"
                + lines(200, row -> (row < 100 ? 39_900 + row : row - 100) + ",5,1\n"));
    assertThat(missing(trace)).isZero();
    assertThat(trace.facts()).isEmpty();
    assertThat(warnings).anyMatch(warning -> warning.contains("starts anew 1 time"));
  }

  @Test
  void aWrapOfTheCounterIsAFact() throws IOException {
    Trace trace = read("event,channel,acked\n65533,5,1\n65534,5,1\n2,5,1\n");
    assertThat(missing(trace)).isEqualTo(3);
    assertThat(trace.facts())
        .singleElement()
        .extracting(Fact::key, Fact::value)
        .containsExactly("counter_wraps", 1L);
  }

  @Test
  void changesOfTheMapCountAgainstTheHeap() {
    TraceSink sink = new TraceSink(Place.named("trace"), TraceFiles.NO_WARNINGS, 69_000);
    assertThatThrownBy(
            () -> {
              for (int row = 0; row < 1500; row++) {
                sink.add(
                    new RecordedEvent(
                        "",
                        OptionalLong.empty(),
                        OptionalLong.of(row),
                        Optional.empty(),
                        0,
                        1,
                        1,
                        Optional.of(ChannelMap.range(0, 5 + row % 2)),
                        Reception.UNKNOWN,
                        Optional.empty()));
              }
            })
        .hasMessageContaining("holds over 1,000 events");
  }
}
