package dev.afh.runtime.loop;

import static java.util.Objects.requireNonNull;

import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Passes a link's events to selectors, and their wishes to the link. It owns what no policy should
 * repeat or be trusted with. A controller has one map, however many connections it serves.
 */
public final class Loop {
  private final LinkSettings settings;
  private final Link link;
  private final long spacingMicros;
  private final List<Peer> peers = new ArrayList<>();
  private long nextUpdateMicros = Long.MIN_VALUE;

  public Loop(LinkSettings settings, Link link) {
    this.settings = settings;
    this.link = link;
    spacingMicros = Durations.micros(settings.minUpdateSpacing());
  }

  /** Adds a peripheral, which is not connected yet. */
  public Peer addPeer() {
    Peer peer = new Peer();
    peers.add(peer);
    return peer;
  }

  /** The one map for all that the connected peers want. */
  public ChannelMap wanted() {
    List<ChannelMap> wishes = new ArrayList<>(peers.size());
    for (Peer peer : peers) {
      if (peer.selector != null) {
        wishes.add(peer.wanted);
      }
    }
    return Consensus.of(wishes, settings, link.sentMap());
  }

  /** One peripheral. It is scored across all its connections, and has a new selector for each. */
  public final class Peer {
    private final MapGuard guard = new MapGuard(settings);
    private final Score score = new Score(settings.interval());
    private @Nullable ChannelSelector selector;
    private ChannelMap wanted = settings.allowedChannels();

    private Peer() {}

    /** Lets a selector decide from now on. */
    public void connect(ChannelSelector newSelector) {
      selector = newSelector;
      wanted = settings.allowedChannels();
    }

    /** Takes away its say in the map. The time until its next event is an outage. */
    public void disconnect() {
      selector = null;
      score.loseLink();
    }

    public Score score() {
      return score;
    }

    /**
     * Handles one connection event.
     *
     * @throws PolicyFailure if the selector throws or returns no map
     */
    public void onEvent(ConnectionEvent event) {
      score.add(event);
      ChannelMap wish = ask(event);
      ChannelMap sent = link.sentMap();
      wanted = guard.correct(wish, sent);
      if (event.timeMicros() >= nextUpdateMicros) {
        ChannelMap map = peers.size() == 1 ? wanted : wanted();
        if (map.bits() != sent.bits() && link.canUpdate()) {
          link.update(map);
          nextUpdateMicros = event.timeMicros() + spacingMicros;
        }
      }
    }

    /**
     * Shows the selector a survey.
     *
     * @throws PolicyFailure if the selector throws
     */
    public void onSurvey(EnergySurvey survey) {
      try {
        requireNonNull(selector).onSurvey(survey);
      } catch (Throwable thrown) {
        throw PolicyFailure.of(call("onSurvey", survey.timeMicros()), thrown);
      }
    }

    /** The metrics that any link can know, given the updates that this one carried. */
    public Map<Metric, Double> metrics(long updates) {
      Map<Metric, Double> metrics = score.metrics(updates);
      metrics.put(Metric.MAP_CORRECTIONS, (double) guard.corrections());
      return metrics;
    }

    private ChannelMap ask(ConnectionEvent event) {
      ChannelMap wish;
      try {
        wish = requireNonNull(selector).onEvent(event);
      } catch (Throwable thrown) {
        throw PolicyFailure.of(call("onEvent", event.timeMicros()), thrown);
      }
      if (wish == null) {
        throw new PolicyFailure(
            call("onEvent", event.timeMicros())
                + " returned null; it must return a map, if only event.activeMap()");
      }
      return wish;
    }
  }

  private static String call(String method, long timeMicros) {
    return method + " at " + Durations.format(Durations.ofMicros(timeMicros));
  }
}
