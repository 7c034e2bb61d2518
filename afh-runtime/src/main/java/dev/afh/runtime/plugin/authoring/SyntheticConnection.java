package dev.afh.runtime.plugin.authoring;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.api.Measurement;
import dev.afh.link.ConnectionParameters;
import dev.afh.runtime.central.GuardedSelector;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.plugin.ConfiguredPolicy;
import dev.afh.runtime.settings.LinkSettings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A made-up connection for a selector to steer. Unlike the central, it corrects nothing. */
final class SyntheticConnection {
  private static final int NOTICE_EVENTS = 7;
  private static final int EVENTS_PER_SURVEY = 50;
  private static final int EVENTS_PER_CHANGE = 500;
  private static final List<ConnectionParameters> CHANGES =
      List.of(
          new ConnectionParameters(Durations.ofMicros(7_500), 0),
          new ConnectionParameters(Durations.ofMicros(7_500), 499),
          new ConnectionParameters(Durations.ofMicros(7_500), 0, 500),
          new ConnectionParameters(Duration.ofSeconds(4), 0),
          new ConnectionParameters(Duration.ofMillis(50), 4, 2));

  private final Supplier<GuardedSelector> policy;
  private GuardedSelector selector;
  private final LinkContext link;
  private final Conditions conditions;

  /** It gets no measurement that it has not declared, as some sources have none. */
  private final Set<Measurement> declared;

  private final Random random;
  private final Deque<ChannelMap> pipeline;
  private ConnectionParameters parameters;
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
    MANY_PACKETS,
    /** The interval, the latency and subrating change, over all that the specification allows. */
    NEW_PARAMETERS,
    /** Connections are short, and each has other parameters. */
    HANG_UPS
  }

  SyntheticConnection(
      ConfiguredPolicy policy,
      LinkSettings settings,
      Conditions conditions,
      long seed,
      PolicyCalls calls) {
    link = settings.context(settings.interval(), new Random(seed));
    parameters = settings.parameters();
    this.policy = () -> new GuardedSelector(policy::start, link, calls);
    selector = this.policy.get();
    selector.onParameters(parameters);
    this.conditions = conditions;
    declared = policy.requiredMeasurements();
    random = new Random(~seed);
    pipeline = new ArrayDeque<>(Collections.nCopies(NOTICE_EVENTS, link.allowedChannels()));
  }

  /** Runs an event, and returns the map that the selector wants. */
  ChannelMap step() {
    boolean hangsUp = conditions == Conditions.HANG_UPS;
    if ((hangsUp || conditions == Conditions.NEW_PARAMETERS)
        && (events + 1) % EVENTS_PER_CHANGE == 0) {
      if (hangsUp && !selector.onHangUp()) {
        selector.end();
        selector = policy.get();
      }
      parameters = CHANGES.get((int) (events / EVENTS_PER_CHANGE % CHANGES.size()));
      selector.onParameters(parameters);
    }
    ChannelMap active = pipeline.remove();
    boolean skips = conditions == Conditions.GAPS && random.nextInt(10) == 0;
    timeMicros +=
        Durations.micros(parameters.subratedInterval())
            * (skips ? 1 + (1L << random.nextInt(20)) : 1);
    int channel = active.channels()[random.nextInt(active.size())];
    int transmitted =
        conditions == Conditions.MANY_PACKETS ? random.nextInt(random.nextBoolean() ? 4 : 201) : 1;
    double loss = loss(channel);
    int lost = 0;
    for (int packet = 0; packet < transmitted; packet++) {
      lost += random.nextDouble() < loss ? 1 : 0;
    }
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
      long start = System.nanoTime();
      selector.onSurvey(survey);
      policyNanos += System.nanoTime() - start;
    }
    long start = System.nanoTime();
    ChannelMap wanted = selector.onEvent(event);
    policyNanos += System.nanoTime() - start;
    pipeline.add(wanted.size() < ChannelMap.MIN_CHANNELS ? active : wanted);
    return wanted;
  }

  /** Ends the connection, as the runtime does. */
  void end() {
    selector.end();
  }

  /** The mean time in the policy for each event. */
  double nanosPerEvent() {
    return (double) policyNanos / events;
  }

  private double loss(int channel) {
    long phase = events / 2500;
    int width = phase % 2 == 0 ? 11 : 35;
    return conditions == Conditions.TOTAL_LOSS
        ? 1
        : Math.floorMod(channel - 13 * phase, ChannelMap.CHANNEL_COUNT) < width ? 0.8 : 0.005;
  }
}
