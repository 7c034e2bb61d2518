package dev.afh.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.host.HostSettings;
import dev.afh.firmware.host.LivePort;
import dev.afh.firmware.transport.Port;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.Fixtures;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.runtime.plugin.PluginOrigin;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.plugin.Watchdog;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.settings.LinkSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Live runs on a port that the test plays, and on a clock that stands still. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LiveRunTest {
  private static final String FIRST = "C0:00:00:00:00:01";
  private static final String SECOND = "C0:00:00:00:00:02";
  private static final Duration INTERVAL = Duration.ofMillis(20);
  private static final ChannelMap LOW = ChannelMap.range(0, 9);

  private final PlayedPort port = new PlayedPort();
  private final List<String> warnings = new ArrayList<>();
  private final Semaphore decisions = new Semaphore(0);
  private final LiveRun.Observer observer =
      new LiveRun.Observer() {
        @Override
        public void warn(String message) {
          warnings.add(message);
        }

        @Override
        public void note(String message) {}

        @Override
        public void show(LiveStatus status) {}

        @Override
        public void decided(LinkEvent.Report report) {
          decisions.release();
        }
      };

  /** A controller that takes every map at once. */
  private final class PlayedPort implements LivePort {
    /** The link time at which each map came, in milliseconds. */
    final List<Long> updateMillis = new CopyOnWriteArrayList<>();

    PortContext context;
    boolean isClosed;
    volatile ChannelMap sent = ChannelMap.ALL;
    private final AtomicLong counter = new AtomicLong(-1);

    void connect(String peer) {
      context.events().accept(new LinkEvent.Connected(peer, new ConnectionParameters(INTERVAL, 0)));
    }

    /** Reports the next event, in which one packet got through or did not. */
    void report(String peer, boolean isLost) {
      counter.incrementAndGet();
      ConnectionEvent event =
          new ConnectionEvent(
              0,
              timeMicros(),
              1,
              isLost ? 0 : 1,
              sent,
              OptionalInt.of(0),
              Optional.of(isLost),
              OptionalInt.empty());
      context.events().accept(new LinkEvent.Report(peer, counter.get(), 0, INTERVAL, event));
    }

    /** As {@link #report}, and waits for the policy. */
    void step(String peer, boolean isLost) {
      report(peer, isLost);
      decisions.acquireUninterruptibly();
    }

    @Override
    public void start() {
      context.messages().accept(new BoardMessage.Ready(true, false, "a played board"));
    }

    @Override
    public ChannelMap sentMap() {
      return sent;
    }

    @Override
    public void stopRemembering() {}

    @Override
    public boolean hasController() {
      return true;
    }

    @Override
    public boolean canUpdate() {
      return true;
    }

    @Override
    public void update(ChannelMap map) {
      sent = map;
      updateMillis.add(timeMicros() / 1000);
      context.events().accept(new LinkEvent.MapAccepted(map));
    }

    @Override
    public long timeMicros() {
      return counter.get() * Durations.micros(INTERVAL);
    }

    @Override
    public void close() {
      isClosed = true;
    }
  }

  private record NoSettings() {}

  private record OneSelector(ChannelSelector selector) implements AfhPolicy<NoSettings> {
    @Override
    public String id() {
      return "mine";
    }

    @Override
    public String description() {
      return "a test";
    }

    @Override
    public NoSettings defaults() {
      return new NoSettings();
    }

    @Override
    public ChannelSelector start(NoSettings settings, LinkContext link) {
      return selector;
    }
  }

  /** Plays the script, and then stops the run. With no peers, the run is a proxy's. */
  private LiveOutcome run(
      List<String> peers, String linkYaml, ChannelSelector selector, Runnable script) {
    LinkSettings link = Fixtures.link(linkYaml);
    HostSettings host =
        new HostSettings(
            new Port("played", Port.DEFAULT_BAUD),
            peers.stream().map(HostSettings.PeerAddress::parse).toList(),
            INTERVAL,
            link.supervisionTimeout(),
            Duration.ofSeconds(10),
            ChannelMap.ALL,
            Optional.empty(),
            link.retention());
    PolicyVariant policy =
        new PolicyVariant(
            "mine",
            new InstalledPolicy<>(
                    new OneSelector(selector),
                    new PluginOrigin(Path.of(""), "", true),
                    Watchdog.REAL_TIME)
                .configure(Fixtures.yaml("{}")));
    LiveSettings settings =
        new LiveSettings(
            host,
            link,
            policy,
            Optional.of(Duration.ofSeconds(20)),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            1);
    return new LiveRun(
            settings,
            () -> 0,
            observer,
            context -> {
              port.context = context;
              return port;
            })
        .run(
            () -> {
              script.run();
              return true;
            });
  }

  private static List<Long> events(LiveOutcome outcome) {
    return outcome.results().orElseThrow().results().stream().map(Results.Result::events).toList();
  }

  private static ChannelMap failAtLoss(ConnectionEvent event) {
    if (event.lost() > 0) {
      throw new IllegalStateException("on purpose");
    }
    return LOW;
  }

  @Test
  void theDurationEndsTheCountsAndTheLastSelector() {
    AtomicInteger ends = new AtomicInteger();
    ChannelSelector selector =
        new ChannelSelector() {
          @Override
          public ChannelMap onEvent(ConnectionEvent event) {
            return ChannelMap.ALL;
          }

          @Override
          public void onEnd() {
            ends.incrementAndGet();
          }
        };
    LiveOutcome outcome =
        run(
            List.of(FIRST),
            "{}",
            selector,
            () -> {
              port.connect(FIRST);
              IntStream.range(0, 1100).forEach(event -> port.report(FIRST, event % 4 == 0));
            });
    Results.Result result = outcome.results().orElseThrow().results().get(0);
    assertThat(result.events()).isEqualTo(1000);
    assertThat(result.mean(Metric.PDR)).isEqualTo(0.75);
    assertThat(result.mean(Metric.AVAILABILITY)).isEqualTo(1);
    assertThat(ends).hasValue(1);
    assertThat(port.isClosed).isTrue();
    assertThat(outcome.errors()).isEmpty();
  }

  @Test
  void aPolicyThatStallsGetsNoTwoMapsWithinTheSpacing() {
    CompletableFuture<Void> gate = new CompletableFuture<>();
    run(
        List.of(FIRST),
        "min_update_spacing: 5s",
        event -> {
          gate.join();
          return ChannelMap.ALL.without((int) (event.timeMicros() / 20_000 % 37));
        },
        () -> {
          port.connect(FIRST);
          IntStream.rangeClosed(0, 300).forEach(event -> port.report(FIRST, false));
          gate.complete(null);
          decisions.acquireUninterruptibly(301);
          IntStream.range(0, 300).forEach(event -> port.step(FIRST, false));
        });
    assertThat(port.updateMillis).as("it catches up at 6 s").containsExactly(6000L, 11_000L);
  }

  @Test
  void whatTheQueueHasNoRoomForIsCountedButNeverTheEndOfALink() {
    CompletableFuture<Void> stalled = new CompletableFuture<>();
    CompletableFuture<Void> gate = new CompletableFuture<>();
    LinkEvent.Survey survey = new LinkEvent.Survey(new EnergySurvey(0, new int[37]));
    LiveOutcome outcome =
        run(
            List.of(FIRST),
            "{}",
            event -> {
              stalled.complete(null);
              gate.join();
              return ChannelMap.ALL;
            },
            () -> {
              port.connect(FIRST);
              port.report(FIRST, false);
              stalled.join();
              Collections.nCopies(8192, survey).forEach(port.context.events());
              IntStream.range(0, 7).forEach(event -> port.report(FIRST, false));
              port.context
                  .events()
                  .accept(
                      new LinkEvent.Disconnected(
                          FIRST, Optional.of(DropCause.SUPERVISION_TIMEOUT)));
              gate.complete(null);
            });
    assertThat(warnings).singleElement().asString().contains("too slow for 7 reports");
    assertThat(outcome.results().orElseThrow().results().get(0).mean(Metric.LINK_DROPS))
        .isEqualTo(1);
  }

  private void failOnTheFirstOfTwo() {
    port.connect(FIRST);
    port.connect(SECOND);
    port.step(FIRST, false);
    port.step(SECOND, false);
    port.step(FIRST, true);
    IntStream.range(0, 9).forEach(event -> port.step(SECOND, false));
  }

  @Test
  void onABoardAFailureStopsThePolicyForOnePeer() {
    LiveOutcome outcome =
        run(List.of(FIRST, SECOND), "{}", LiveRunTest::failAtLoss, this::failOnTheFirstOfTwo);
    assertThat(port.sent).isEqualTo(LOW);
    assertThat(events(outcome)).containsExactly(2L, 10L);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains(FIRST, "on purpose", "the link stays up");
  }

  @Test
  void behindAProxyAFailureStopsThePolicyForAll() {
    LiveOutcome outcome =
        run(
            List.of(),
            "min_update_spacing: 20ms",
            LiveRunTest::failAtLoss,
            this::failOnTheFirstOfTwo);
    assertThat(port.sent).isEqualTo(ChannelMap.ALL);
    assertThat(events(outcome)).containsExactly(2L, 1L);
    assertThat(warnings).singleElement().asString().contains(FIRST, "every link goes on");
  }

  @Test
  void whatThePortCountsIsInTheResults() {
    LiveOutcome outcome =
        run(
            List.of(FIRST),
            "{}",
            event -> LOW,
            () -> {
              port.connect(FIRST);
              port.step(FIRST, false);
              port.context.faults().noiseBytes().set(2);
              port.context.faults().malformedEvents().set(3);
              port.context.faults().droppedPackets().set(4);
              port.context.faults().excessNaks().set(5);
            });

    assertThat(outcome.results().orElseThrow().sources().get(0).details().values())
        .extractingByKeys("noise_bytes", "malformed_events", "dropped_packets", "excess_naks")
        .map(Object::toString)
        .containsExactly("2", "3", "4", "5");
    assertThat(warnings).singleElement().asString().contains("2 bytes of noise and 3 malformed");
  }

  @Test
  void aBoardThatFailsKeepsTheResultsAndAnAbsentPeerIsNamed() {
    LiveOutcome outcome =
        run(
            List.of(FIRST, SECOND),
            "{}",
            event -> LOW,
            () -> {
              port.connect(FIRST);
              port.step(FIRST, false);
              port.context.messages().accept(new BoardMessage.Failed("it has gone"));
            });
    assertThat(events(outcome)).containsExactly(1L);
    assertThat(outcome.errors())
        .hasSize(2)
        .startsWith("it has gone")
        .last()
        .asString()
        .contains(SECOND + " had not connected");
  }
}
