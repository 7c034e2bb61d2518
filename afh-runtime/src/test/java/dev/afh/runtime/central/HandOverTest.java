package dev.afh.runtime.central;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkParameters;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.Fixtures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which selector a connection gets, and when each ends. */
class HandOverTest implements MapPort {
  private static final ConnectionParameters PARAMETERS =
      new ConnectionParameters(Duration.ofMillis(20), 0);

  private final List<String> calls = new ArrayList<>();
  private int started;
  private long nowMicros;
  private Central central;

  private void start(String link, boolean asksToStay) {
    central =
        new Central(
            Fixtures.link(link),
            this,
            context -> selector(++started, asksToStay),
            1,
            PolicyCalls.UNWATCHED);
  }

  private ChannelSelector selector(int number, boolean asksToStay) {
    return new ChannelSelector() {
      private long connections;

      @Override
      public ChannelMap onEvent(ConnectionEvent event) {
        return ChannelMap.ALL;
      }

      @Override
      public void onParameters(LinkParameters parameters) {
        connections++;
        calls.add("use " + number);
      }

      @Override
      public boolean onHangUp() {
        return asksToStay;
      }

      @Override
      public void onEnd() {
        calls.add("end " + number);
      }

      @Override
      public Map<String, Long> counters() {
        return Map.of("connections", connections);
      }
    };
  }

  /** Each step is +peer to connect, -peer to hang up, !peer to drop, or seconds to wait. */
  private void play(String steps) {
    for (String step : Splitter.on(' ').split(steps)) {
      String peer = step.substring(1);
      switch (step.charAt(0)) {
        case '+' -> central.accept(new LinkEvent.Connected(peer, PARAMETERS));
        case '-' ->
            central.accept(
                new LinkEvent.Disconnected(peer, Optional.empty(), /* isHangUp= */ true));
        case '!' ->
            central.accept(
                new LinkEvent.Disconnected(peer, Optional.of(DropCause.SUPERVISION_TIMEOUT)));
        default -> nowMicros += Long.parseLong(step) * 1_000_000;
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "10s, true, +a -a 9 +a -a 9 +b, use 1; use 1; use 1",
    "10s, false, +a -a +a, use 1; end 1; use 2",
    "0s, true, +a -a +a, use 1; end 1; use 2",
    "10s, true, +a -a 10 +a, use 1; end 1; use 2",
    "10s, true, +a !a +a, use 1; end 1; use 2",
    "10s, true, +a +b -a -b +c +d +e, use 1; use 2; use 2; use 1; use 3",
    "10s, true, +a +b -a 6 -b 6 +c +d, use 1; use 2; end 1; use 2; use 3",
    "10s, true, +a +b -a !b +a, use 1; use 2; end 2; end 1; use 3",
    "10s, true, +a +b !a -b +a, use 1; use 2; end 1; use 2"
  })
  void aSelectorThatAsksForItOutlivesAHangUp(
      String time, boolean asks, String steps, String expected) {
    start("{remember_for: " + time + "}", asks);
    play(steps);
    assertThat(String.join("; ", calls)).isEqualTo(expected);
  }

  @Test
  void itEndsWithTheRunAndEachPeerGetsItsOwnPartOfTheCounters() {
    start("{}", true);
    play("+a -a +b -b +a -a");
    central.accept(new LinkEvent.Finished());
    assertThat(calls).containsOnlyOnce("end 1");
    assertThat(central.peers().get("a").counters()).containsEntry("connections", 2L);
    assertThat(central.peers().get("b").counters()).containsEntry("connections", 1L);
  }

  @Test
  void aSmallMapIsCrowdedOnceItsSelectorHasServedAnotherPeer() {
    start("{}", true);
    play("+a -a +a");
    assertThat(central.isCrowded()).isFalse();
    play("-a +b");
    assertThat(central.isCrowded()).isTrue();
  }

  @Test
  void aPolicyThatWasStoppedIsCalledNoMore() {
    start("{}", true);
    play("+a -a");
    central.stopPolicy();
    play("+b");
    central.accept(new LinkEvent.Finished());
    assertThat(calls).containsExactly("use 1");
  }

  @Override
  public long presentMicros(long eventMicros) {
    return nowMicros;
  }

  @Override
  public ChannelMap sentMap() {
    return ChannelMap.range(0, 11);
  }

  @Override
  public boolean canUpdate() {
    return false;
  }

  @Override
  public void update(ChannelMap map) {
    throw new AssertionError("no update can start");
  }
}
