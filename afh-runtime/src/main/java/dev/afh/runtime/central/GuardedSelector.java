package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.api.LinkContext;
import dev.afh.api.LinkParameters;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The only caller of a connection's selector. Whatever that throws becomes a {@link PolicyFailure}
 * which names the call.
 */
public final class GuardedSelector {
  private final ChannelSelector selector;
  private final PolicyCalls calls;
  private Map<String, Long> counted = Map.of();

  /** Starts the selector. */
  public GuardedSelector(
      Function<LinkContext, ChannelSelector> policy, LinkContext link, PolicyCalls calls) {
    this.calls = calls;
    calls.enter();
    try {
      selector = policy.apply(link);
    } finally {
      calls.leave();
    }
  }

  /** It makes no lambda and no text, as it is called for every event. */
  public ChannelMap onEvent(ConnectionEvent event) {
    ChannelMap chosen;
    calls.enter();
    try {
      chosen = selector.onEvent(event);
    } catch (OutOfMemoryError e) {
      // The heap has no room to word the time in.
      throw PolicyFailure.of("onEvent()", e);
    } catch (Throwable thrown) {
      throw PolicyFailure.of(at("onEvent", event.timeMicros()), thrown);
    } finally {
      calls.leave();
    }
    if (chosen == null) {
      throw new PolicyFailure(
          at("onEvent", event.timeMicros())
              + " returned null; it must return a map, if only event.activeMap()");
    }
    return chosen;
  }

  public void onSurvey(EnergySurvey survey) {
    run(() -> at("onSurvey", survey.timeMicros()), () -> selector.onSurvey(survey));
  }

  public void onParameters(LinkParameters parameters) {
    run(() -> "onParameters", () -> selector.onParameters(parameters));
  }

  /** Returns whether the selector is to be handed on. */
  public boolean onHangUp() {
    AtomicBoolean isKept = new AtomicBoolean();
    run(() -> "onHangUp()", () -> isKept.set(selector.onHangUp()));
    return isKept.get();
  }

  /** Ends the selector, and returns what {@link #takeCounters} does. */
  public Map<String, Long> end() {
    run(() -> "onEnd()", selector::onEnd);
    return takeCounters();
  }

  /** What the selector has counted since the last call, so that each peer gets its own part. */
  Map<String, Long> takeCounters() {
    Map<String, Long> before = counted;
    run(() -> "counters()", () -> counted = Map.copyOf(selector.counters()));
    Map<String, Long> added = new HashMap<>();
    counted.forEach((name, count) -> added.put(name, count - before.getOrDefault(name, 0L)));
    return added;
  }

  private void run(Supplier<String> call, Runnable policyCode) {
    calls.enter();
    try {
      policyCode.run();
    } catch (Throwable thrown) {
      throw PolicyFailure.of(call.get(), thrown);
    } finally {
      calls.leave();
    }
  }

  private static String at(String method, long timeMicros) {
    return method + " at " + Durations.format(Durations.ofMicros(timeMicros));
  }
}
