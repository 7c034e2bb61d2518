package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.liveMegabytes;
import static dev.afh.benchmarks.Measuring.print;

import dev.afh.api.Durations;
import dev.afh.eafh.EafhPolicy;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.emulator.BoardSettings;
import dev.afh.firmware.emulator.VirtualBoard;
import dev.afh.firmware.host.HostSettings.PeerAddress;
import dev.afh.firmware.transport.SocketTransport;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.live.LiveOutcome;
import dev.afh.runtime.live.LiveRun;
import dev.afh.runtime.live.LiveSettings;
import dev.afh.runtime.live.LiveStatus;
import dev.afh.runtime.live.SimulatedRadio;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * Eight connections at 7.5 ms under eAFH, from a virtual board in this process over loopback TCP.
 */
final class LiveHost implements LiveRun.Observer, VirtualBoard.Log {
  private static final int CONNECTIONS = 8;
  private static final double REAL_TIME_REPORTS_PER_SECOND = CONNECTIONS / 0.0075;

  private final Histogram latencyNanos = new ConcurrentHistogram(3);
  private final Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
  private final long warmUpMicros;
  private final Duration heapEvery;
  private Duration nextHeap;
  private volatile long firstNanos;
  private volatile long lastNanos;

  private record Arrival(LinkEvent.Report report, long nanos) {}

  private LiveHost(Duration warmUp, Duration heapEvery) {
    warmUpMicros = Durations.micros(warmUp);
    this.heapEvery = heapEvery;
    nextHeap = heapEvery;
  }

  /** The rate and the latency leave out the time in which the board gathers speed; drops do not. */
  static void headroom() throws IOException {
    for (int speed : List.of(1, 12, 100)) {
      new LiveHost(Duration.ofSeconds(5 + speed / 2), Duration.ofDays(1))
          .measure(speed, Duration.ofSeconds(5 + 20L * speed));
    }
  }

  static void day() throws IOException {
    new LiveHost(Duration.ofMinutes(5), Duration.ofHours(3)).measure(250, Duration.ofDays(1));
  }

  private void measure(int speed, Duration duration) throws IOException {
    Scenario scenario = Subjects.scenario("fast-dynamics");
    LinkSettings link = Subjects.link("interval=7.5ms", "min_update_spacing=1s");
    List<PeerAddress> peers =
        IntStream.range(0, CONNECTIONS)
            .mapToObj(peer -> new PeerAddress(BoardSettings.address(peer), Optional.empty()))
            .toList();
    try (VirtualBoard board =
        new VirtualBoard(
            SocketTransport.parse("127.0.0.1:0"),
            new BoardSettings(CONNECTIONS, speed, BoardSettings.Firmware.CURRENT),
            WallClock.SYSTEM,
            () -> new SimulatedRadio(scenario, Optional.empty(), 1),
            this)) {
      LiveSettings settings =
          Subjects.live(
              board.portName(),
              peers,
              link,
              new EafhPolicy(),
              Optional.of(duration),
              Optional.empty());
      LiveOutcome outcome = new LiveRun(settings, WallClock.SYSTEM, this).run(() -> false);
      outcome.errors().forEach(this::complain);
      Results results = outcome.results().orElseThrow();
      double rate = (double) latencyNanos.getTotalCount() / (lastNanos - firstNanos) * 1e9;
      print(
          "%s at speed %d: %,d reports, %,.0f a second (%.1f times real time), %s dropped; report to decision: median %.0f us, 99th percentile %.0f us",
          Durations.format(duration),
          speed,
          results.results().stream().mapToLong(Results.Result::events).sum(),
          rate,
          rate / REAL_TIME_REPORTS_PER_SECOND,
          Subjects.droppedReports(results),
          latencyNanos.getValueAtPercentile(50) / 1e3,
          latencyNanos.getValueAtPercentile(99) / 1e3);
    }
  }

  @Override
  public void received(LinkEvent.Report report) {
    arrivals.add(new Arrival(report, System.nanoTime()));
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // It is the very report that was received.
  public void decided(LinkEvent.Report report) {
    long now = System.nanoTime();
    Arrival arrival = arrivals.remove();
    while (arrival.report() != report) {
      arrival = arrivals.remove();
    }
    if (report.event().timeMicros() >= warmUpMicros) {
      firstNanos = firstNanos == 0 ? now : firstNanos;
      lastNanos = now;
      latencyNanos.recordValue(now - arrival.nanos());
    }
  }

  @Override
  public void show(LiveStatus status) {
    if (status.time().compareTo(nextHeap) >= 0) {
      print("  after %s: %.1f MB of live heap", Durations.format(nextHeap), liveMegabytes());
      nextHeap = nextHeap.plus(heapEvery);
    }
  }

  @Override
  public void complain(String message) {
    System.err.println(message);
  }

  @Override
  public void warn(String message) {}

  @Override
  public void note(String message) {}
}
