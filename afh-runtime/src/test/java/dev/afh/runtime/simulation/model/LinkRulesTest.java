package dev.afh.runtime.simulation.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.afh.api.ChannelMap;
import dev.afh.link.DropCause;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.SteppedLink;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Link Layer's rules, which both models must follow alike. */
class LinkRulesTest {
  private static final long INTERVAL_MICROS = 20_000;

  @TempDir Path folder;

  private SteppedLink<LinkModel> link(String keys, String scenario, long seed) throws IOException {
    Air air = Fixtures.scenario(folder, scenario).open(seed);
    return new SteppedLink<>(Links.open(Fixtures.link("{" + keys + "}"), air, seed));
  }

  private static String blackout(long intervalMicros, int firstEvent, int events) {
    return "{background_loss: 0, interferers: [{type: all_channels, loss: 1, from: %dus, until: %dus}]}"
        .formatted(intervalMicros * firstEvent, intervalMicros * (firstEvent + events));
  }

  private static void step(SteppedLink<?> link, int intervals) {
    for (int i = 0; i < intervals; i++) {
      link.nextReport();
    }
  }

  /** The last event that can save a link is the last that begins within the timeout. */
  @ParameterizedTest
  @CsvSource({
    "event, 30, 2",
    "packet, 30, 2",
    "event, 20, 4",
    "packet, 20, 4",
    "event, 45, 1",
    "packet, 45, 1"
  })
  void aTimeoutOf100MillisecondsSurvivesSoManyLostEvents(
      String model, int intervalMillis, int survived) throws IOException {
    String keys =
        "model: %s, interval: %dms, supervision_timeout: 100ms".formatted(model, intervalMillis);
    SteppedLink<?> saved = link(keys, blackout(1000L * intervalMillis, 3, survived), 1);
    step(saved, 20);
    assertThat(saved.drops).isEmpty();
    SteppedLink<?> lost = link(keys, blackout(1000L * intervalMillis, 3, survived + 1), 1);
    step(lost, 20);
    assertThat(lost.drops).containsExactly(DropCause.SUPERVISION_TIMEOUT);
  }

  /** The six tries before the instant are lost, so only the instant's own event is left. */
  @ParameterizedTest
  @CsvSource({"event, true", "event, false", "packet, true", "packet, false"})
  void anUpdateCanArriveInItsInstantsEventIfBothMapsGiveThatTheSameChannel(
      String model, boolean isSameChannel) throws IOException {
    String keys = "supervision_timeout: 400ms, model: " + model;
    SteppedLink<?> unchanged = link(keys, blackout(INTERVAL_MICROS, 1, 6), 1);
    step(unchanged, 7);
    int channelAtInstant = unchanged.nextEvent().channel();
    int excluded = isSameChannel ? (channelAtInstant + 1) % 37 : channelAtInstant;

    SteppedLink<?> link = link(keys, blackout(INTERVAL_MICROS, 1, 6), 1);
    step(link, 1);
    link.link.update(ChannelMap.ALL.minus(ChannelMap.of(excluded)));
    step(link, 40);
    assertThat(link.drops).isEqualTo(isSameChannel ? List.of() : List.of(DropCause.INSTANT_PASSED));
  }

  @ParameterizedTest
  @ValueSource(strings = {"event", "packet"})
  void anUpdateThatIsLostInItsInstantsEventTooHasPassedIt(String model) throws IOException {
    SteppedLink<?> link =
        link("supervision_timeout: 400ms, model: " + model, blackout(INTERVAL_MICROS, 1, 7), 1);
    step(link, 1);
    link.link.update(ChannelMap.range(0, 35));
    step(link, 40);
    assertThat(link.drops).containsExactly(DropCause.INSTANT_PASSED);
  }

  /** 600 updates × 2⁻⁶ lost six times × (½ + ½ × 1/37 on another channel) is 4.8 in ten minutes. */
  @Test
  void atHalfLossAnUpdateOfOneChannelHasSevenChances() throws IOException {
    int runs = 20;
    int passed = 0;
    for (int seed = 1; seed <= runs; seed++) {
      SteppedLink<?> link = link("", "{background_loss: 0.5, interferers: []}", seed);
      for (int second = 0; second < 600; second++) {
        link.link.update(second % 2 == 0 ? ChannelMap.range(0, 35) : ChannelMap.ALL);
        step(link, 50);
      }
      passed += Collections.frequency(link.drops, DropCause.INSTANT_PASSED);
    }
    // Three standard deviations of the mean. Six chances would give 9.4.
    assertThat((double) passed / runs).isCloseTo(4.8, within(1.5));
  }
}
