package dev.afh.runtime.cli;

import dev.afh.firmware.WallClock;
import dev.afh.io.Text;
import dev.afh.runtime.live.LiveRun;
import dev.afh.runtime.live.LiveStatus;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Follows a live run for a log, which may be kept for months: it says only what happens. Of lines
 * that keep coming it says the first, and then one an hour with their number.
 */
final class QuietLog implements LiveRun.Observer {
  /** As many as a controller has links, so that a start is told in full. */
  private static final int LINES_OF_A_KIND = 20;

  private static final Duration PERIOD = Duration.ofHours(1);

  /** Lines are of one kind if they differ only in addresses and numbers. */
  private static final Pattern PARTICULARS =
      Pattern.compile("(\\p{XDigit}{2}:){5}\\p{XDigit}{2}|\\d[\\d.,]*");

  private final Terminal terminal;
  private final WallClock clock;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();

  private static final class Kind {
    long startNanos;
    int said;
    long held;
    String last = "";

    Kind(long startNanos) {
      this.startNanos = startNanos;
    }
  }

  QuietLog(Terminal terminal, WallClock clock) {
    this.terminal = terminal;
    this.clock = clock;
  }

  @Override
  public void warn(String message) {
    note(Terminal.WARNING + message);
  }

  @Override
  public void note(String message) {
    Kind kind =
        kinds.computeIfAbsent(
            PARTICULARS.matcher(message).replaceAll("#"), unused -> new Kind(clock.nanos()));
    if (kind.said == LINES_OF_A_KIND) {
      kind.held++;
      kind.last = message;
    } else {
      kind.said++;
      terminal.say(
          message
              + (kind.said == LINES_OF_A_KIND
                  ? " (more lines like this are summed up each hour)"
                  : ""));
    }
  }

  /** A kind that has had nothing held back for an hour starts afresh. */
  @Override
  public void show(LiveStatus status) {
    long nowNanos = clock.nanos();
    for (Iterator<Kind> each = kinds.values().iterator(); each.hasNext(); ) {
      Kind kind = each.next();
      if (nowNanos - kind.startNanos >= PERIOD.toNanos()) {
        if (kind.held == 0) {
          each.remove();
        }
        sumUp(kind);
        kind.startNanos = nowNanos;
      }
    }
  }

  @Override
  public void end() {
    kinds.values().forEach(this::sumUp);
  }

  private void sumUp(Kind kind) {
    if (kind.held > 0) {
      terminal.say(kind.last + " (the last of " + Text.count(kind.held, "line") + " like this)");
      kind.held = 0;
    }
  }
}
