package dev.afh.runtime.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class EstimateTest {
  @Test
  void usesStudentsT() {
    Estimate estimate = Estimate.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
    assertThat(estimate.mean()).isEqualTo(5.5);
    // t(0.975, 9) as tabulated, and a sample variance of 55 / 6.
    assertThat(estimate.ci95().orElseThrow())
        .isCloseTo(2.262157 * Math.sqrt(55.0 / 6 / 10), within(1e-6));
  }

  @Test
  void oneRunHasNoInterval() {
    assertThat(Estimate.of(3)).isEqualTo(new Estimate(3, OptionalDouble.empty()));
  }
}
