package dev.afh.traces.timing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.Durations;
import java.util.Optional;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntervalEstimatorTest {
  private final Random random = new Random(1);

  private static long[] all(int events) {
    return LongStream.range(0, events).toArray();
  }

  private static StampSteps steps(long[] events, LongUnaryOperator stamp, boolean isCounted) {
    long[] times = LongStream.of(events).map(stamp).toArray();
    return new StampSteps(
        times.length, row -> times[row], isCounted ? row -> events[row] - events[row - 1] : null);
  }

  private static IntervalEstimate estimate(
      long[] events, LongUnaryOperator stamp, boolean isCounted) {
    return IntervalEstimator.estimate(steps(events, stamp, isCounted)).orElseThrow();
  }

  private static long micros(IntervalEstimate estimate) {
    return Durations.micros(estimate.interval());
  }

  private static void assertFinds(long micros, long[] events, LongUnaryOperator stamp) {
    assertThat(micros(estimate(events, stamp, true))).as("with a counter").isEqualTo(micros);
    assertThat(micros(estimate(events, stamp, false))).as("without one").isEqualTo(micros);
  }

  @ParameterizedTest
  @CsvSource({
    "2500, 1000, false",
    "1125, 1000, false",
    "15000, 10000, false",
    "16250, 15625, false",
    "15000, 15625, true",
    "7500, 100000, true",
    "8125, 15625, true"
  })
  void aCoarseClockGivesTheIntervalAndItsOwnTick(long interval, long tick, boolean isBatched) {
    LongUnaryOperator stamp = event -> event * interval / tick * tick;
    assertFinds(interval, all(3000), stamp);
    IntervalEstimate estimate = estimate(all(3000), stamp, false);
    assertThat(estimate.isBatched()).isEqualTo(isBatched);
    assertThat(estimate.latenessMicros()).isBetween(tick / 2, tick * 5 / 4 + 1);
  }

  @Test
  void aShortLogShowsItsRoundingToo() {
    assertFinds(1125, all(150), event -> event * 1125 / 1000 * 1000);
  }

  @Test
  void jitterOfAWholeIntervalIsNotTakenForMissingEvents() {
    LongUnaryOperator stamp = event -> event * 10_000 + random.nextInt(10_000);
    assertFinds(10_000, all(3000), stamp);
    assertThat(estimate(all(3000), stamp, false).latenessMicros()).isGreaterThan(9500);
  }

  @ParameterizedTest
  @ValueSource(longs = {7500, 8125, 10_000, 1_000_000})
  void randomLossIsNotTakenForACoarseClock(long interval) {
    long[] events = LongStream.range(0, 3000).filter(event -> random.nextInt(5) < 3).toArray();
    assertFinds(interval, events, event -> event * interval);
    assertThat(estimate(events, event -> event * interval, false).latenessMicros()).isZero();
  }

  /** Without every fifth event, the mean step of the first is an interval too. */
  @ParameterizedTest
  @CsvSource({"30000, 5", "10000, 10", "100000, 37"})
  void regularLossIsNotTakenForACoarseClock(long interval, int period) {
    long[] events = LongStream.range(0, 3000).filter(event -> event % period != 2).toArray();
    assertFinds(interval, events, event -> event * interval);
  }

  @Test
  void theIntervalOfTheMostEventsPrevailsThoughItIsNotTheMiddleOne() {
    LongUnaryOperator stamp =
        event ->
            event * 20_000 + Math.max(0, event - 400) * 10_000 + Math.max(0, event - 650) * 20_000;
    assertThat(micros(estimate(all(900), stamp, true))).isEqualTo(20_000);
  }

  @Test
  void aLongRecordingIsJudgedByAllOfIt() {
    LongUnaryOperator stamp = event -> event * 20_000 + Math.max(0, event - 150_000) * 5000;
    assertFinds(25_000, all(400_000), stamp);
  }

  @Test
  void aRestartAndADamagedTimeCostOnlyTheirBlocks() {
    assertFinds(30_000, all(90), event -> event == 60 ? 99_000_000 : event % 75 * 30_000);
  }

  @Test
  void aFastClockMakesNoFineInterval() {
    assertFinds(500_000, all(500), event -> event * 500_250);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noIntervalCanBeToldFromAClockThatHardlyAdvances(boolean isCounted) {
    assertThat(IntervalEstimator.estimate(steps(all(0), event -> 0, isCounted))).isEmpty();
    assertThat(IntervalEstimator.estimate(steps(all(1), event -> 5, isCounted))).isEmpty();
    assertThat(IntervalEstimator.estimate(steps(all(99), event -> 5, isCounted))).isEmpty();
    assertThat(IntervalEstimator.estimate(steps(all(99), event -> -7500 * event, isCounted)))
        .isEmpty();
    LongUnaryOperator ticksOnce = event -> event / 70 * 1_000_000;
    assertThat(IntervalEstimator.estimate(steps(all(99), ticksOnce, isCounted))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"20, false", "375, true", "440, false", "4000000, true", "20000000, false"})
  void onlySomeSpacingsAreALinks(long step, boolean isPossible) {
    assertThat(estimate(all(50), event -> event * step, true).isPossible()).isEqualTo(isPossible);
  }

  /** The change that these events show, where 30 ms was expected. */
  private static Optional<Long> change(long[] events, LongUnaryOperator stamp, boolean isCounted) {
    return IntervalChange.find(steps(events, stamp, isCounted), 30_000)
        .map(IntervalEstimatorTest::micros);
  }

  @ParameterizedTest
  @ValueSource(longs = {875, 28_750, 31_250, 60_000})
  void aChangeIsFoundWhenItBeginsAndNotBefore(long interval) {
    assertThat(change(all(64), event -> event * interval, false)).hasValue(interval);
    LongUnaryOperator later =
        event -> event * 30_000 + Math.max(0, event - 3) * (interval - 30_000);
    assertThat(change(all(64), later, false)).isEmpty();
  }

  @Test
  void neitherABadClockNorMissedEventsAreAChange() {
    assertThat(change(all(64), event -> event * 30_000 / 16_000 * 16_000, false)).isEmpty();
    assertThat(change(all(64), event -> event * 30_000 + random.nextInt(9000), true)).isEmpty();
    long[] everyOther = LongStream.range(0, 64).map(row -> 2 * row).toArray();
    assertThat(change(everyOther, event -> event * 30_000, true)).isEmpty();
    assertThat(change(everyOther, event -> event * 30_000 / 250_000 * 250_000, false)).isEmpty();
  }
}
