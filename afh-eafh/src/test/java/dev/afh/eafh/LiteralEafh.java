package dev.afh.eafh;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import java.util.Arrays;

/**
 * Algorithm 1 as printed: every step visits every channel and recounts its windows. It shares no
 * logic with the selector, which must decide the same. The benchmarks compile it too.
 */
public final class LiteralEafh implements ChannelSelector {
  private static final int CHANNELS = 37;

  private final EafhSettings settings;
  private final LinkContext link;
  private final boolean[][] shortWindows;
  private final boolean[][] longWindows;
  private final boolean[] used = new boolean[CHANNELS];
  private final long[] excludedAt = new long[CHANNELS];

  public LiteralEafh(EafhSettings settings, LinkContext link) {
    this.settings = settings;
    this.link = link;
    shortWindows = new boolean[CHANNELS][settings.shortWindow()];
    longWindows = new boolean[CHANNELS][settings.longWindow()];
    for (int c = 0; c < CHANNELS; c++) {
      Arrays.fill(shortWindows[c], true);
      Arrays.fill(longWindows[c], true);
      used[c] = link.allowedChannels().contains(c);
    }
  }

  @Override
  public ChannelMap onEvent(ConnectionEvent event) {
    for (int packet = 0; packet < event.transmitted(); packet++) {
      push(longWindows[event.channel()], packet < event.acknowledged());
      if (used[event.channel()]) {
        push(shortWindows[event.channel()], packet < event.acknowledged());
      }
    }

    for (int c = 0; c < CHANNELS; c++) {
      if (pdr(shortWindows[c]) < settings.exclusionThreshold()) {
        used[c] = false;
        Arrays.fill(shortWindows[c], true);
        excludedAt[c] = event.timeMicros();
      }
    }

    for (int c = 0; c < CHANNELS; c++) {
      if (isExcluded(c) && isDue(c, (event.timeMicros() - excludedAt[c]) / 1e6)) {
        used[c] = true;
      }
    }

    while (map().size() < Math.max(settings.minChannels(), link.minChannels())) {
      int best = -1;
      for (int c = 0; c < CHANNELS; c++) {
        if (isExcluded(c) && (best < 0 || pdr(longWindows[c]) > pdr(longWindows[best]))) {
          best = c;
        }
      }
      if (best < 0) {
        break;
      }
      used[best] = true;
    }
    return map();
  }

  private boolean isExcluded(int c) {
    return !used[c] && link.allowedChannels().contains(c);
  }

  private boolean isDue(int c, double secondsExcluded) {
    return switch (settings.inclusion()) {
      case NEVER -> false;
      case TIMEOUT -> secondsExcluded >= settings.timeout().toNanos() / 1e9;
      // Rounding must not turn a U that equals the threshold into one just below it.
      case UNCERTAINTY -> uncertainty(c, secondsExcluded) >= settings.inclusionThreshold() - 1e-12;
    };
  }

  private double uncertainty(int c, double secondsExcluded) {
    double d = settings.baseExclusion().toNanos() / 1e9;
    double stale = secondsExcluded / (d * Math.pow(2, losses(longWindows[c])));
    double neighbours;
    if (c == 0) {
      neighbours = pdr(longWindows[1]);
    } else if (c == 36) {
      neighbours = pdr(longWindows[35]);
    } else {
      neighbours = (pdr(longWindows[c - 1]) + pdr(longWindows[c + 1])) / 2;
    }
    return stale + settings.alpha() * -(1 - neighbours);
  }

  private ChannelMap map() {
    long bits = 0;
    for (int c = 0; c < CHANNELS; c++) {
      bits |= used[c] ? 1L << c : 0;
    }
    return new ChannelMap(bits);
  }

  private static void push(boolean[] window, boolean success) {
    System.arraycopy(window, 1, window, 0, window.length - 1);
    window[window.length - 1] = success;
  }

  private static int losses(boolean[] window) {
    int losses = 0;
    for (boolean success : window) {
      losses += success ? 0 : 1;
    }
    return losses;
  }

  private static double pdr(boolean[] window) {
    return (double) (window.length - losses(window)) / window.length;
  }
}
