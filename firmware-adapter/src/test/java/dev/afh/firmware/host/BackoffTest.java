package dev.afh.firmware.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackoffTest {
  private long nowNanos;
  private final Backoff backoff = new Backoff(() -> nowNanos);

  @Test
  void waitsDoubleUpToEightSeconds() {
    assertThat(Stream.generate(backoff::fail).limit(7).map(Duration::toMillis))
        .containsExactly(250L, 500L, 1000L, 2000L, 4000L, 8000L, 8000L);
    nowNanos += 7_999_999_999L;
    assertThat(backoff.isReady()).isFalse();
    nowNanos++;
    assertThat(backoff.isReady()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"9999, 500", "10000, 250"})
  void onlyASuccessThatHoldsForTenSecondsStartsThemAgain(long heldMillis, long nextMillis) {
    backoff.fail();
    backoff.succeed();
    nowNanos += TimeUnit.MILLISECONDS.toNanos(heldMillis);
    assertThat(backoff.fail()).hasMillis(nextMillis);
  }
}
