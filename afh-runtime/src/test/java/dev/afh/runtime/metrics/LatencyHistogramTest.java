package dev.afh.runtime.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatencyHistogramTest {
  @ParameterizedTest
  @ValueSource(longs = {1_000, 100_000, 31_536_000_000_000L})
  void quantilesAreThoseOfTheSortedValues(long bound) {
    long[] values = new SplittableRandom(1).longs(1000, 0, bound).sorted().toArray();
    LatencyHistogram histogram = new LatencyHistogram();
    Arrays.stream(values).forEach(histogram::add);
    double tolerance = bound <= 1000 ? 0 : 0.1;
    assertThat(histogram.quantileMicros(0.5))
        .isCloseTo((double) values[499], withinPercentage(tolerance));
    assertThat(histogram.quantileMicros(0.99))
        .isCloseTo((double) values[989], withinPercentage(tolerance));
  }
}
