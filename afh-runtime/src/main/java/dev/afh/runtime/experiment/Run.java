package dev.afh.runtime.experiment;

import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.runtime.loop.LinkSettings;
import dev.afh.runtime.loop.Loop;
import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.loop.PolicyFailure;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Luck;
import dev.afh.runtime.simulation.Oracle;
import dev.afh.runtime.simulation.SimulatedLink;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One policy on one source with one seed.
 *
 * @param pictureBins empty if no picture of it is wanted
 */
record Run(Source source, Contender contender, long seed, Optional<Integer> pictureBins) {

  /** The events between two signs of life, so a policy may take some 50 ms for each. */
  private static final int BATCH = 100;

  LinkSettings link() {
    return contender.on(source.link());
  }

  /**
   * Runs the link to its end, showing each event to the observer.
   *
   * @throws PolicyFailure if the policy goes wrong
   */
  RunOutcome.Finished execute(Optional<Consumer<ConnectionEvent>> observer, Runnable progress) {
    return contender.policy().installed().inContext(() -> simulate(observer, progress));
  }

  private RunOutcome.Finished simulate(
      Optional<Consumer<ConnectionEvent>> observer, Runnable progress) {
    LinkSettings settings = link();
    Air air = source.environment().open(seed);
    SimulatedLink link = new SimulatedLink(settings, air, seed);
    ChannelSelector selector =
        contender
            .policy()
            .selectors()
            .apply(settings.context(Luck.of(seed, Luck.Purpose.POLICY).generator()));
    if (selector instanceof Oracle.Selector oracle) {
      oracle.see(air);
    }
    Loop.Peer peer = new Loop(settings, link).addPeer();
    peer.connect(selector);
    Optional<RunPicture.Camera> camera =
        pictureBins.map(bins -> new RunPicture.Camera(source.info(), bins));
    Consumer<ConnectionEvent> extras =
        Stream.of(observer, camera, surveyor(settings, air, peer))
            .<Consumer<ConnectionEvent>>flatMap(Optional::stream)
            .reduce(Consumer::andThen)
            .orElse(null);

    long events = source.info().duration().dividedBy(settings.interval());
    for (long left = events; left > 0; left -= BATCH) {
      runEvents((int) Math.min(left, BATCH), link, peer, extras);
      progress.run();
    }

    Map<Metric, Double> metrics = peer.metrics(link.updates());
    metrics.put(Metric.INSTANTS_PASSED, (double) link.instantsPassed());
    metrics.put(Metric.SUPERVISION_TIMEOUTS, (double) link.supervisionTimeouts());
    if (source.info().kind() == SourceInfo.Kind.REPLAYED) {
      metrics.put(Metric.GUESSED_SHARE, (double) link.guessedEvents() / events);
    }
    return new RunOutcome.Finished(
        metrics,
        PolicyFailure.guard("counters()", () -> Map.copyOf(selector.counters())),
        peer.score().usage(),
        camera.map(RunPicture.Camera::picture));
  }

  /**
   * The hot loop. It is a small method, called often, so that the JIT compiles it early and alone.
   */
  private static void runEvents(
      int count, SimulatedLink link, Loop.Peer peer, @Nullable Consumer<ConnectionEvent> extras) {
    for (int i = 0; i < count; i++) {
      ConnectionEvent event = link.nextEvent();
      peer.onEvent(event);
      if (extras != null) {
        extras.accept(event);
      }
    }
  }

  /**
   * Surveys the air after the first event of each survey interval, for a policy that needs that.
   */
  private Optional<Consumer<ConnectionEvent>> surveyor(
      LinkSettings settings, Air air, Loop.Peer peer) {
    long surveyMicros = Durations.micros(settings.surveyInterval());
    long intervalMicros = Durations.micros(settings.interval());
    return !contender.needs(Measurement.ENERGY)
        ? Optional.empty()
        : Optional.of(
            event -> {
              if (event.timeMicros() >= surveyMicros
                  && event.timeMicros() % surveyMicros < intervalMicros) {
                peer.onSurvey(air.survey(event.timeMicros()));
              }
            });
  }
}
