package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.Floor;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.metrics.Score;
import dev.afh.runtime.settings.LinkSettings;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One peripheral of a central. It is scored across all its connections, and has a selector for
 * each.
 */
public final class Peer {
  private final String name;
  private final ChannelMap allowed;
  private final Floor floor;
  private final Score score;
  private final Map<String, Long> counters = new TreeMap<>();
  private ConnectionParameters parameters;
  private long connections;
  private boolean isPolicyStopped;
  private @Nullable GuardedSelector selector;

  /** The selector's last answer, and that answer held to the mask and the floor. */
  private long chosenBits;

  private ChannelMap wanted;
  private Standing standing = new Standing();

  private Waivers waivers = new Waivers();

  Peer(String name, LinkSettings settings) {
    this.name = name;
    allowed = settings.allowedChannels();
    floor = new Floor(settings.minChannels());
    parameters = settings.parameters();
    score = new Score(parameters.interval());
    chosenBits = allowed.bits();
    wanted = allowed;
  }

  public String name() {
    return name;
  }

  public Score score() {
    return score;
  }

  /** The totals of the selectors whose connections have ended. */
  public Map<String, Long> counters() {
    return Map.copyOf(counters);
  }

  /** Those of its latest connection. */
  public ConnectionParameters parameters() {
    return parameters;
  }

  public long connections() {
    return connections;
  }

  void stopPolicy() {
    isPolicyStopped = true;
    selector = null;
    wanted = allowed;
  }

  ChannelMap wanted() {
    return wanted;
  }

  Standing standing() {
    return standing;
  }

  Waivers waivers() {
    return waivers;
  }

  void connect(ConnectionParameters first, Supplier<GuardedSelector> start) {
    standing = new Standing();
    waivers = new Waivers();
    connections++;
    wanted = allowed;
    setParameters(first);
    endSelector();
    if (!isPolicyStopped) {
      selector = start.get();
      selector.onParameters(first);
    }
  }

  void onParameters(ConnectionParameters changed) {
    if (!changed.equals(parameters)) {
      setParameters(changed);
      if (selector != null) {
        selector.onParameters(changed);
      }
    }
  }

  void onReport(LinkEvent.Report report, MapPort port) {
    if (report.firstAcknowledged().isPresent()) {
      score.add(report.event(), report.firstAcknowledged());
    } else {
      score.add(report.event());
    }
    if (selector != null) {
      ChannelMap chosen = selector.onEvent(report.observed());
      // Most answers repeat the last. One that was corrected may follow the map sent, so it is not
      // skipped.
      if (chosen.bits() != wanted.bits() || chosen.bits() != chosenBits) {
        want(chosen, port.sentMap());
      }
    }
  }

  void onSurvey(EnergySurvey survey) {
    if (selector != null) {
      selector.onSurvey(survey);
    }
  }

  void endSelector() {
    GuardedSelector ended = selector;
    selector = null;
    if (ended != null) {
      count(ended.end());
    }
  }

  /** Gives up its selector after a hang-up, if that asks to be handed on. */
  Optional<GuardedSelector> releaseSelector() {
    GuardedSelector released = selector;
    if (released == null || !released.onHangUp()) {
      return Optional.empty();
    }
    selector = null;
    count(released.takeCounters());
    return Optional.of(released);
  }

  void count(Map<String, Long> more) {
    more.forEach((counter, count) -> counters.merge(counter, count, Long::sum));
  }

  /** A map that is wanted event after event counts as one correction. */
  private void want(ChannelMap chosen, ChannelMap sent) {
    wanted = floor.fill(chosen.intersection(allowed), allowed, sent);
    if (chosen.bits() != wanted.bits() && chosen.bits() != chosenBits) {
      score.addCorrection();
    }
    chosenBits = chosen.bits();
  }

  /** The longest time between two events in which the peripheral listens. */
  long wakeMicros() {
    return Durations.micros(parameters.subratedInterval()) * (parameters.peripheralLatency() + 1);
  }

  private void setParameters(ConnectionParameters changed) {
    parameters = changed;
    score.setInterval(changed.subratedInterval());
  }
}
