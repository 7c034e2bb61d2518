package dev.afh.runtime.plugin.authoring;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.settings.LinkSettings;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A made-up connection for a selector to steer. Unlike the loop, it corrects nothing. */
final class SyntheticConnection {
  private static final int NOTICE_EVENTS = 7;
  private static final int EVENTS_PER_SURVEY = 50;

  private final ChannelSelector selector;
  private final PolicyCalls calls;
  private final LinkContext link;
  private final Conditions conditions;

  /** It gets no measurement that it has not declared, as some sources have none. */
  private final Set<Measurement> declared;

  private final Random random;
  private final Deque<ChannelMap> pipeline;
  private long events;
  private long timeMicros;
  private long policyNanos;

  /** What the connection goes through. */
  enum Conditions {
    /** A band of heavy loss that moves, and at times covers nearly all channels. */
    MOVING_BAND,
    TOTAL_LOSS,
    /** Reports go missing, for up to hours. */
    GAPS,
    /** Events carry up to 200 packets, or none. */
    MANY_PACKETS
  }

  SyntheticConnection(
      ConfiguredPolicy policy,
      LinkSettings settings,
      Conditions conditions,
      long seed,
      PolicyCalls calls) {
    this.calls = calls;
    link = settings.context(settings.interval(), new Random(seed));
    selector = watched(() -> policy.start(link));
    this.conditions = conditions;
    declared = policy.requiredMeasurements();
    random = new Random(~seed);
    pipeline = new ArrayDeque<>(Collections.nCopies(NOTICE_EVENTS, link.allowedChannels()));
  }

  /** Runs an event, and returns the map that the selector wants. */
  ChannelMap step() {
    ChannelMap active = pipeline.remove();
    boolean skips = conditions == Conditions.GAPS && random.nextInt(10) == 0;
    timeMicros += Durations.micros(link.interval()) * (skips ? 1 + (1L << random.nextInt(20)) : 1);
    int channel = active.channels()[random.nextInt(active.size())];
    int transmitted =
        conditions == Conditions.MANY_PACKETS ? random.nextInt(random.nextBoolean() ? 4 : 201) : 1;
    int lost = (int) random.doubles(transmitted).filter(draw -> draw < loss(channel)).count();
    boolean timedOut = lost > 0 && random.nextBoolean();
    ConnectionEvent event =
        new ConnectionEvent(
            channel,
            timeMicros,
            transmitted,
            transmitted - lost,
            active,
            declared.contains(Measurement.CRC_ERRORS)
                ? OptionalInt.of(lost - (timedOut ? 1 : 0))
                : OptionalInt.empty(),
            declared.contains(Measurement.RX_TIMEOUT) ? Optional.of(timedOut) : Optional.empty(),
            declared.contains(Measurement.RSSI)
                ? OptionalInt.of(-40 - random.nextInt(50))
                : OptionalInt.empty());
    if (++events % EVENTS_PER_SURVEY == 0 && declared.contains(Measurement.ENERGY)) {
      EnergySurvey survey =
          new EnergySurvey(
              timeMicros,
              IntStream.range(0, ChannelMap.CHANNEL_COUNT)
                  .map(
                      each ->
                          random.nextInt(20) == 0
                              ? EnergySurvey.NOT_MEASURED
                              : random.nextDouble() < loss(each) ? -55 : -95)
                  .toArray());
      timed(
          "onSurvey",
          () -> {
            selector.onSurvey(survey);
            return survey;
          });
    }
    ChannelMap wanted = timed("onEvent", () -> selector.onEvent(event));
    pipeline.add(wanted.size() < ChannelMap.MIN_CHANNELS ? active : wanted);
    return wanted;
  }

  /** Ends the connection, as the runtime does. */
  void end() {
    watched(() -> PolicyFailure.guard("counters()", () -> Map.copyOf(selector.counters())));
  }

  /** The mean time in the policy for each event. */
  double nanosPerEvent() {
    return (double) policyNanos / events;
  }

  private <T> T timed(String method, Supplier<@Nullable T> call) {
    long start = System.nanoTime();
    T result = watched(() -> PolicyFailure.guard(method, call));
    policyNanos += System.nanoTime() - start;
    return result;
  }

  private <T> T watched(Supplier<T> call) {
    calls.enter();
    try {
      return call.get();
    } finally {
      calls.leave();
    }
  }

  private double loss(int channel) {
    long phase = events / 2500;
    int width = phase % 2 == 0 ? 11 : 35;
    return conditions == Conditions.TOTAL_LOSS
        ? 1
        : Math.floorMod(channel - 13 * phase, ChannelMap.CHANNEL_COUNT) < width ? 0.8 : 0.005;
  }
}
