package dev.afh.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.afh.api.Durations;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The connection interval of a text trace, from its times or as it is stated. */
class IntervalTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** Each row is an event on channel 5, after the given cells; empty text leaves it out. */
  private Recording read(String columns, int events, LongFunction<String> cells)
      throws IOException {
    String text =
        LongStream.range(0, events)
            .mapToObj(cells)
            .filter(row -> !row.isEmpty())
            .collect(joining(",5,1\n", columns + ",channel,acked\n", ",5,1\n"));
    return TraceFiles.read(folder, text.getBytes(UTF_8), null, warnings::add).recording();
  }

  private static long interval(Recording recording) {
    return Durations.micros(recording.timeline().interval());
  }

  private static long missing(Recording recording) {
    return TraceSummary.of(recording).missingEvents();
  }

  @ParameterizedTest
  @ValueSource(longs = {375, 500, 750, 1000, 1250, 2000, 5000, 7000, 7375, 8125, 20_500})
  void exactTimesGiveAnyIntervalAndEveryMissingEvent(long micros) throws IOException {
    for (boolean hasCounter : new boolean[] {true, false}) {
      Random random = new Random(micros);
      // Steps of whole milliseconds from 7 ms up may be the ticks of a coarse clock.
      boolean losesRows = hasCounter || micros != 7000;
      Recording recording =
          read(
              hasCounter ? "time_us,event" : "time_us",
              3000,
              event ->
                  event / 500 == 2 || (losesRows && event % 2999 != 0 && random.nextInt(6) == 0)
                      ? ""
                      : event * micros + (hasCounter ? "," + event : ""));
      assertThat(interval(recording)).isEqualTo(micros);
      assertThat(missing(recording)).isEqualTo(3000 - recording.size());
    }
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(longs = {375, 750, 1125, 1250, 1875, 2500, 3750, 5000, 8125})
  void wholeMillisecondsGiveAShortInterval(long micros) throws IOException {
    for (Recording recording :
        List.of(
            read("time_ms,event", 3000, event -> event * micros / 1000 + "," + event),
            read("time_ms", 3000, event -> "" + event * micros / 1000))) {
      assertThat(interval(recording)).isEqualTo(micros);
      assertThat(missing(recording)).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {7500, 11_250, 18_750, 20_000, 1_000_000})
  void aPoorClockStillGivesAClassicInterval(long micros) throws IOException {
    Random random = new Random(micros);
    for (int events : new int[] {4, 9, 12, 30, 100, 2000}) {
      for (LongFunction<Long> clock :
          List.<LongFunction<Long>>of(
              event -> event * micros / 1000 * 1000,
              event -> event * micros + random.nextInt(600),
              event -> event * micros + event * micros / 8000)) {
        assertThat(interval(read("time_us,event", events, row -> clock.apply(row) + "," + row)))
            .isEqualTo(micros);
        assertThat(interval(read("time_us", events, row -> "" + clock.apply(row))))
            .isEqualTo(micros);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {20, 100, 400, 655, 983})
  void timesInAWrongUnitAreRefused(long step) {
    assertThatThrownBy(() -> read("time_us,event", 100, event -> event * step + "," + event))
        .hasMessageContaining("check the unit");
    assertThatThrownBy(() -> read("time_us", 100, event -> "" + event * step))
        .hasMessageContaining("check the unit");
  }

  @Test
  void millisecondsTakenForSecondsAreRefusedAtALongInterval() {
    assertThatThrownBy(() -> read("time_s", 100, event -> "" + event * 500))
        .hasMessageContaining("check the unit");
  }

  @Test
  void aHostsBatchesAreNoShortInterval() throws IOException {
    LongFunction<String> time = event -> "" + (event / 50 * 1000 + event % 50);
    assertThat(interval(read("time_ms", 200, time))).isEqualTo(20_000);
    assertThat(interval(read("time_ms,event", 200, event -> time.apply(event) + "," + event)))
        .isEqualTo(20_000);
    assertThat(warnings).isEmpty();
  }

  @Test
  void twoBatchesShowNoInterval() throws IOException {
    read("time_ms,event", 100, event -> event / 50 * 1000 + "," + event);
    assertThat(warnings).singleElement().asString().contains("does not show");
  }

  @ParameterizedTest
  @CsvSource({
    "0.375, 375, 375,",
    "1, 1000, 1000,",
    "8, 8000, 8000,",
    "8.125, 8125, 8125,",
    "11.3, 11250, 11250,",
    "11, 11250, 11250, rounded from 11.25ms",
    "7, 7500, 7500, rounded from 7.5ms",
    "6, 7500, 6000, its events are 7.5ms apart",
    "20, 20, 20000, check the unit"
  })
  void aStatedIntervalIsCheckedAgainstTheTimes(
      String stated, long step, long expected, String warning) throws IOException {
    assertThat(
            interval(
                read(
                    "time_us,event,interval_ms", 50, row -> row * step + "," + row + "," + stated)))
        .isEqualTo(expected);
    if (warning == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().contains(warning);
    }
  }

  @Test
  void aLongHoleAtAShortIntervalIsNoRestart() throws IOException {
    Recording recording =
        read(
            "time_us,event",
            200,
            row -> {
              long event = row < 100 ? row : row + 20_000;
              return event * 750 + "," + event;
            });
    assertThat(missing(recording)).isEqualTo(20_000);
    assertThat(warnings).isEmpty();
  }
}
