package dev.afh.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirstTryEstimateTest {
  @ParameterizedTest
  @CsvSource({
    "3, 3, false, 100",
    "3, 0, true, 0",
    "2, 1, false, 0",
    "2, 1, true, 100",
    "3, 1, true, 50",
    "4, 3, false, 75",
    "2, 1, , 0"
  })
  void ofAHundredLikeEvents(
      int transmitted, int acknowledged, Boolean timeout, int firstAcknowledged) {
    FirstTryEstimate estimate = new FirstTryEstimate();
    assertThat(
            IntStream.range(0, 100)
                .filter(
                    event ->
                        estimate.next(transmitted, acknowledged, Optional.ofNullable(timeout))))
        .hasSize(firstAcknowledged);
  }

  @Test
  void onALinkWithAFullQueueAnEventEndsOnItsLoss() {
    FirstTryEstimate estimate = new FirstTryEstimate();
    IntStream.range(0, 5).forEach(event -> estimate.next(12, 12, Optional.empty()));
    assertThat(estimate.next(2, 1, Optional.empty())).isTrue();
  }
}
