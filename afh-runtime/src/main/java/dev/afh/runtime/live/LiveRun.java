package dev.afh.runtime.live;

import dev.afh.api.Durations;
import dev.afh.firmware.BoardException;
import dev.afh.firmware.BoardMessage;
import dev.afh.firmware.DroppingQueue;
import dev.afh.firmware.WallClock;
import dev.afh.firmware.hci.PacketTap;
import dev.afh.firmware.hci.PortContext;
import dev.afh.firmware.hci.WireFaults;
import dev.afh.firmware.host.BoardHost;
import dev.afh.firmware.host.LivePort;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.firmware.snoop.Btsnoop;
import dev.afh.io.Warnings;
import dev.afh.io.settings.SettingNames;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.result.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a policy on a board, from opening its port to the results. */
public final class LiveRun {
  private static final long WATCH_MILLIS = 20;

  private final LiveSettings settings;
  private final WallClock clock;
  private final Observer observer;
  private final Optional<BackgroundFile<LinkEvent>> recording;
  private final Optional<BackgroundFile<byte[]>> snoop;
  private final WireFaults faults = new WireFaults();
  private final LivePort port;
  private final LiveCentral central;
  private final long durationMicros;

  /** Whatever must be said waits here, as a terminal can block and the board's threads may not. */
  private final DroppingQueue<BoardMessage> messages = new DroppingQueue<>(1024);

  private final List<String> errors = new ArrayList<>();
  private volatile boolean isOver;
  private BoardMessage.@Nullable Ready board;

  /** Follows a run. All but the last two methods are called on the thread that runs it. */
  public interface Observer extends Warnings {
    default void note(String message) {}

    default void show(LiveStatus status) {}

    /** Nothing more will be said. */
    default void end() {}

    /** A report has been read. Called on the port's thread. */
    default void received(LinkEvent.Report report) {}

    /** The policy has decided on this report. Called on its thread. */
    default void decided(LinkEvent.Report report) {}
  }

  public LiveRun(LiveSettings settings, WallClock clock, Observer observer) {
    this(settings, clock, observer, context -> new BoardHost(settings.host(), context));
  }

  LiveRun(
      LiveSettings settings,
      WallClock clock,
      Observer observer,
      Function<PortContext, LivePort> ports) {
    this.clock = clock;
    this.settings = settings;
    this.observer = observer;
    durationMicros = settings.duration().map(Durations::micros).orElse(Long.MAX_VALUE);
    Warnings later = message -> messages.offerEssential(new BoardMessage.Warning(message));
    recording =
        settings
            .record()
            .map(file -> new BackgroundFile<>(file, new LiveRows(), settings.rotation(), later));
    snoop =
        settings
            .snoop()
            .map(file -> new BackgroundFile<>(file, new LiveCapture(), settings.rotation(), later));
    PacketTap tap =
        snoop
            .<PacketTap>map(file -> new Btsnoop(Nordic.VENDOR, file::offer))
            .orElse(PacketTap.NONE);
    port =
        ports.apply(
            new PortContext(Nordic.VENDOR, clock, tap, faults, this::onEvent, this::onMessage));
    central = new LiveCentral(settings, port, clock, later, observer::decided);
  }

  /**
   * Runs until the duration is over, the board fails for good, or {@code isStopped}.
   *
   * @throws BoardException if the metrics' address cannot be listened on
   */
  public LiveOutcome run(BooleanSupplier isStopped) {
    Optional<MetricsServer> metrics =
        settings.metrics().map(address -> new MetricsServer(address, this::metrics, observer));
    try {
      return runLinks(isStopped);
    } finally {
      metrics.ifPresent(server -> server.close());
      observer.end();
    }
  }

  /** Called on a scraper's thread. */
  private String metrics() {
    return MetricsText.of(settings, port, central.status(0), central.peerCounts());
  }

  private LiveOutcome runLinks(BooleanSupplier isStopped) {
    List<String> expected =
        settings.host().peers().stream().map(peer -> peer.address().toString()).toList();
    long endMicros;
    recording.ifPresent(BackgroundFile::start);
    snoop.ifPresent(BackgroundFile::start);
    central.start();
    port.start();
    try (port) {
      while (!isOver
          && errors.isEmpty()
          && !isStopped.getAsBoolean()
          && port.timeMicros() < durationMicros) {
        passOnMessages(WATCH_MILLIS);
        observer.show(central.status(expected.size()));
      }
      isOver = true;
      endMicros = Math.min(durationMicros, port.timeMicros());
    }
    Map<String, LivePeer> peers = central.finish(endMicros);
    boolean isRecorded = recording.map(file -> file.close(clock)).orElse(true);
    boolean isCaptured = snoop.map(file -> file.close(clock)).orElse(true);
    passOnMessages(0);
    if (!isRecorded || !isCaptured) {
      errors.add("the " + (isRecorded ? "capture" : "recording") + " is incomplete");
    }
    if (board == null) {
      return new LiveOutcome(Optional.empty(), List.copyOf(errors));
    }
    List<LivePeer> inOrder =
        (settings.isProxied() ? peers.keySet() : expected)
            .stream().flatMap(address -> Stream.ofNullable(peers.get(address))).toList();
    Optional<Results> results =
        new LiveResults(settings, board, faults, central.dropped(), Durations.ofMicros(endMicros))
            .of(inOrder, observer);
    if (results.isPresent()) {
      for (String address : expected) {
        // The central names a peer that it has given up on.
        if (errors.stream().noneMatch(error -> error.contains(address))) {
          LiveResults.absence(address, peers.get(address)).ifPresent(errors::add);
        }
      }
    }
    return new LiveOutcome(results, List.copyOf(errors));
  }

  /** Called on the port's threads. */
  private void onEvent(LinkEvent event) {
    if (event instanceof LinkEvent.Report report) {
      observer.received(report);
      if (report.event().timeMicros() >= durationMicros) {
        isOver = true;
      } else if (!isOver) {
        recording.ifPresent(file -> file.offer(report));
      }
    } else if (event instanceof LinkEvent.Disconnected end) {
      if (!isOver) {
        recording.ifPresent(file -> file.offerEssential(event));
      }
      // afh's own host tells of a drop itself, with what it does next.
      if (settings.isProxied() && !isOver && !end.isHangUp()) {
        String how =
            end.drop()
                .map(cause -> "has dropped: " + SettingNames.of(cause).replace('_', ' '))
                .orElse("has ended without a hang-up");
        onMessage(new BoardMessage.Note("the link to " + end.peer() + " " + how));
      }
    } else if (event instanceof LinkEvent.Connected start) {
      note("connected to " + start.peer() + ", interval ", start.parameters());
    } else if (event instanceof LinkEvent.ParametersChanged change) {
      note(change.peer() + " is now at an interval of ", change.parameters());
    }
    if (!isOver) {
      central.offer(event);
    }
  }

  private void note(String beforeInterval, ConnectionParameters parameters) {
    onMessage(
        new BoardMessage.Note(beforeInterval + Durations.format(parameters.subratedInterval())));
  }

  /** Called on the port's threads. */
  private void onMessage(BoardMessage message) {
    if (message instanceof BoardMessage.Failed || message instanceof BoardMessage.Ready) {
      messages.offerEssential(message);
    } else {
      messages.offer(message);
    }
  }

  private void passOnMessages(long waitMillis) {
    for (BoardMessage message = messages.poll(waitMillis, TimeUnit.MILLISECONDS);
        message != null;
        message = messages.poll(0, TimeUnit.MILLISECONDS)) {
      if (message instanceof BoardMessage.Warning warning) {
        observer.warn(warning.message());
      } else if (message instanceof BoardMessage.Note note) {
        observer.note(note.message());
      } else if (message instanceof BoardMessage.Failed failed) {
        errors.add(failed.message());
      } else if (message instanceof BoardMessage.Ready ready) {
        board = ready;
        observer.note(settings.host().port().name() + " is " + ready.description());
      }
    }
  }
}
