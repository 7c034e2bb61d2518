package dev.afh.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SupervisionTest {
  @Test
  void aNewConnectionHasSixEventsToHearItsPeer() {
    Supervision supervision = new Supervision(false);
    assertThat(
            IntStream.range(0, 6).mapToObj(event -> supervision.survives(false, 20_000, 4_000_000)))
        .containsExactly(true, true, true, true, true, false);
    assertThat(supervision.isEstablished()).isFalse();
  }

  @Test
  void anIntactPacketEstablishesItAndStartsTheTimerAgain() {
    Supervision supervision = new Supervision(false);
    assertThat(
            "--+--+---"
                .chars()
                .mapToObj(sign -> supervision.survives(sign == '+', 30_000, 100_000)))
        .containsExactly(true, true, true, true, true, true, true, true, false);
    assertThat(supervision.isEstablished()).isTrue();
  }
}
