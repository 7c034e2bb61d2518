package dev.afh.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RadioScheduleTest {
  private final RadioSchedule<String> schedule = new RadioSchedule<>();

  /** Each event that runs, as its link and its anchor point in milliseconds. */
  private String run(int events) {
    return Stream.generate(schedule::next)
        .limit(events)
        .map(turn -> turn.link() + turn.anchorMicros() / 1000)
        .collect(Collectors.joining(" "));
  }

  @Test
  void anEventGoesOnPastItsBookingUntilJustBeforeAnotherLinks() {
    schedule.book("a", 0, 10_000, 1000);
    schedule.book("b", 5000, 20_000, 1000);
    assertThat(Stream.generate(schedule::next).limit(4).map(RadioSchedule.Turn::breakMicros))
        .containsExactly(4700L, 9700L, RadioSchedule.NEVER, 24_700L);
  }

  @Test
  void bookingsThatJustTouchDoNotCollide() {
    schedule.book("a", 0, 10_000, 5000);
    schedule.book("b", 5000, 10_000, 5000);
    assertThat(run(4)).isEqualTo("a0 b5 a10 b15");
  }

  @Test
  void collidingLinksOfOneIntervalTakeTurnsAndASkippedEventBreaksNoneOff() {
    schedule.book("a", 0, 10_000, 2000);
    schedule.book("b", 1000, 10_000, 2000);
    assertThat(schedule.next().breakMicros()).isEqualTo(10_700);
    assertThat(run(3)).isEqualTo("b11 a20 b31");
  }

  @Test
  void aLongIntervalBeatsAShortOneThatIsDueFirst() {
    schedule.book("a", 0, 10_000, 2000);
    schedule.book("b", 1000, 30_000, 2000);
    assertThat(run(6)).isEqualTo("b1 a10 a20 b31 a40 a50");
    schedule.cancel("b");
    assertThat(run(3)).isEqualTo("a70 a80 a90");
    schedule.cancel("a");
    assertThat(schedule.nextAnchorMicros()).isEqualTo(RadioSchedule.NEVER);
  }

  @Test
  void noBookingsOverlapAndNoLinkStarves() {
    Random random = new Random(1);
    Map<String, Integer> reserved = new HashMap<>();
    for (int link = 0; link < 64; link++) {
      reserved.put("link " + link, 1000 + random.nextInt(4000));
      schedule.book(
          "link " + link,
          random.nextInt(7500),
          1250L * (6 + random.nextInt(40)),
          reserved.get("link " + link));
    }
    Map<String, Long> lastRuns = new HashMap<>();
    long freeMicros = 0;
    for (int event = 0; event < 20_000; event++) {
      RadioSchedule.Turn<String> turn = schedule.next();
      assertThat(turn.anchorMicros()).isGreaterThanOrEqualTo(freeMicros);
      freeMicros = turn.anchorMicros() + reserved.get(turn.link());
      lastRuns.put(turn.link(), turn.anchorMicros());
    }
    assertThat(lastRuns).hasSize(64);
    assertThat(Collections.min(lastRuns.values())).isGreaterThan(freeMicros - 2_000_000);
  }
}
