package dev.afh.runtime.cli;

import static java.util.stream.Collectors.joining;

import dev.afh.api.ChannelMap;
import dev.afh.firmware.WallClock;
import dev.afh.io.Text;
import dev.afh.runtime.live.LiveRun;
import dev.afh.runtime.live.LiveStatus;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Shows a live run on a terminal, redrawn in place. */
final class LiveDisplay implements LiveRun.Observer {
  private static final Duration REDRAW = Duration.ofMillis(100);
  private static final String BARS = " ▁▂▃▄▅▆▇█";

  private final Terminal terminal;
  private final WallClock clock;
  private long nextShowNanos;

  private LiveDisplay(Terminal terminal, WallClock clock) {
    this.clock = clock;
    nextShowNanos = clock.nanos();
    this.terminal = terminal;
  }

  /** The display, or a log where stderr is no terminal. */
  static LiveRun.Observer orLog(Terminal terminal, WallClock clock) {
    return terminal.isInteractive()
        ? new LiveDisplay(terminal, clock)
        : new QuietLog(terminal, clock);
  }

  @Override
  public void warn(String message) {
    terminal.warn(message);
  }

  @Override
  public void note(String message) {
    terminal.say(message);
  }

  @Override
  public void show(LiveStatus status) {
    if (status.transmitted() == 0 || clock.nanos() - nextShowNanos < 0) {
      return;
    }
    nextShowNanos = clock.nanos() + REDRAW.toNanos();
    Duration time = status.time();
    String summary =
        Text.format(
            "%d:%02d:%02d  PDR %.2f%%  %s  %d/%d connected  %,d dropped",
            time.toHours(),
            time.toMinutesPart(),
            time.toSecondsPart(),
            100.0 * status.acknowledged() / status.transmitted(),
            Text.count(status.updates(), "update"),
            status.connected(),
            status.peers(),
            status.dropped());
    String waiting = status.waiting().isEmpty() ? "" : "  waits for " + status.waiting();
    terminal.redraw(
        List.of(
            "",
            summary,
            "channel 0    5    10   15   20   25   30   35",
            "loss    "
                + status.recentLoss().stream()
                    .map(
                        loss ->
                            String.valueOf(
                                BARS.charAt((int) Math.ceil(loss * (BARS.length() - 1)))))
                    .collect(joining()),
            "wanted  " + strip(status.wanted()) + waiting,
            "sent    " + strip(status.sent()),
            "active  " + strip(status.active()),
            "Ctrl-C ends the run."));
  }

  @Override
  public void end() {
    terminal.erase();
  }

  private static String strip(ChannelMap map) {
    return IntStream.range(0, ChannelMap.CHANNEL_COUNT)
            .mapToObj(channel -> map.contains(channel) ? "#" : ".")
            .collect(joining())
        + Text.format(" %2d", map.size());
  }
}
