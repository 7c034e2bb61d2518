package dev.afh.spectrum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import java.time.Duration;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** A link that applies a map seven events after it is wanted, and checks the floor and the mask. */
final class TestLink {
  static final IntToDoubleFunction QUIET = channel -> 0;

  final ChannelSelector selector;
  private final LinkContext context;
  private final Random random;
  ChannelMap active;
  long timeMicros;
  int packetsPerEvent = 1;
  double missingShare;
  int lost;
  int updates;
  private ChannelMap sent;
  private int eventsToInstant;

  TestLink(long seed) {
    this(SpectrumSettings.DEFAULTS, context(6, ChannelMap.ALL, Duration.ofMillis(20), seed), seed);
  }

  TestLink(SpectrumSettings settings, LinkContext context, long seed) {
    this.context = context;
    selector = new SpectrumPolicy().start(settings, context);
    random = new Random(seed * 7919 + 1);
    active = context.allowedChannels();
    sent = active;
  }

  static LinkContext context(int floor, ChannelMap allowed, Duration interval, long seed) {
    return new LinkContext(floor, allowed, interval, Duration.ZERO, new Random(seed));
  }

  static IntToDoubleFunction loss(ChannelMap channels, double loss) {
    return channel -> channels.contains(channel) ? loss : 0;
  }

  /** Runs some events, and returns the mean size of the active map. */
  double run(int events, IntToDoubleFunction loss) {
    long sizes = 0;
    for (int count = 0; count < events; count++) {
      if (--eventsToInstant == 0) {
        active = sent;
      }
      int channel = active.channels()[random.nextInt(active.size())];
      int acknowledged = 0;
      for (int packet = 0; packet < packetsPerEvent; packet++) {
        acknowledged += random.nextDouble() < loss.applyAsDouble(channel) ? 0 : 1;
      }
      lost += packetsPerEvent - acknowledged;
      if (random.nextDouble() >= missingShare) {
        report(new ConnectionEvent(channel, timeMicros, packetsPerEvent, acknowledged, active));
      }
      timeMicros += Durations.micros(context.interval());
      sizes += active.size();
    }
    return (double) sizes / events;
  }

  private void report(ConnectionEvent event) {
    ChannelMap wanted = selector.onEvent(event);
    if (eventsToInstant <= 0 && !wanted.equals(sent)) {
      assertThat(wanted.size()).isGreaterThanOrEqualTo(context.minChannels());
      assertThat(wanted.minus(context.allowedChannels())).isEqualTo(ChannelMap.NONE);
      sent = wanted;
      eventsToInstant = 7;
      updates++;
    }
  }
}
