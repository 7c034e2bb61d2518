package dev.afh.runtime.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.runtime.live.LiveStatus;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class QuietLogTest {
  private static final LiveStatus STATUS =
      new LiveStatus(
          Duration.ZERO,
          1,
          1,
          9,
          9,
          0,
          0,
          false,
          List.of(),
          ChannelMap.ALL,
          ChannelMap.ALL,
          ChannelMap.ALL,
          "");

  private final StringWriter err = new StringWriter();
  private long seconds;
  private final QuietLog log =
      new QuietLog(
          new Terminal(new StringWriter(), new PrintWriter(err), false),
          () -> seconds * 1_000_000_000);

  private void pass(Duration time, Runnable everySecond) {
    for (long end = seconds + time.toSeconds(); seconds < end; seconds++) {
      log.show(STATUS);
      everySecond.run();
    }
  }

  @Test
  void aDayOfPollingTakesALineAnHourAndHidesNothingElse() {
    Runnable poll =
        () ->
            log.note(
                "connected to C0:00:00:00:AB:%02X, interval %dms"
                    .formatted(seconds % 256, seconds % 99));
    pass(Duration.ofHours(12), poll);
    log.warn("the port was lost");
    pass(Duration.ofHours(12), poll);
    log.end();

    List<String> lines = err.toString().lines().toList();
    assertThat(lines).hasSize(20 + 24 + 1).contains("warning: the port was lost");
    assertThat(lines.get(19)).endsWith("(more lines like this are summed up each hour)");
    assertThat(lines.get(20)).endsWith("(the last of 3,580 lines like this)");
    assertThat(lines.get(44)).endsWith("(the last of 3,600 lines like this)");
  }

  @Test
  void whatComesBackAfterAQuietTimeIsSaidAtOnce() {
    pass(Duration.ofMinutes(1), () -> log.warn("the port was lost"));
    pass(Duration.ofHours(5), () -> {});
    assertThat(err.toString().lines()).hasSize(21);

    log.warn("the port was lost");
    assertThat(err.toString().lines()).hasSize(22).endsWith("warning: the port was lost");
  }
}
