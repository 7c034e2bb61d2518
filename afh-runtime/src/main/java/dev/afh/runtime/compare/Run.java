package dev.afh.runtime.compare;

import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.link.LinkEvent;
import dev.afh.link.SimulatedLink;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.Peer;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.metrics.TrueLoss;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.RunPicture;
import dev.afh.runtime.result.Steps;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.LinkModel;
import dev.afh.runtime.simulation.medium.FirstTryLoss;
import dev.afh.runtime.simulation.model.Links;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One policy on one case with one seed: a central on a simulated link.
 *
 * @param pictureSteps empty if no picture of it is wanted
 */
record Run(Case aCase, PolicyVariant policy, long seed, Optional<Steps> pictureSteps) {
  /** The events between two heartbeats, so a policy may take some 50 ms for each. */
  private static final int BATCH = 100;

  /**
   * Runs the link to its end.
   *
   * @throws PolicyFailure if the policy goes wrong
   */
  RunOutcome.Finished execute(Optional<RunObserver> observer, PolicyCalls calls) {
    return policy.configured().installed().inContext(() -> simulate(observer, calls));
  }

  private RunOutcome.Finished simulate(Optional<RunObserver> observer, PolicyCalls calls) {
    LinkSettings settings = aCase.link();
    Air air = aCase.environment().open(seed);
    LinkModel link = Links.open(settings, air, seed);
    TrueLoss truth = FirstTryLoss.of(settings, air);
    Central central =
        new Central(
            settings, link, context -> policy.configured().start(context, truth), seed, calls);
    Optional<RunPicture.Builder> picture = pictureSteps.map(RunPicture.Builder::new);
    List<RunObserver> observers = new ArrayList<>();
    observer.ifPresent(observers::add);
    picture.ifPresent(builder -> observers.add(builder::add));
    if (policy.needs(Measurement.ENERGY)) {
      observers.add(surveyor(settings, air, central));
    }
    observers.forEach(each -> each.onStart(link));
    link.start(observers.isEmpty() ? central::accept : observed(central, observers));
    long events = aCase.info().duration().dividedBy(settings.interval());
    for (long left = events; left > 0; left -= BATCH) {
      step(link, (int) Math.min(left, BATCH));
      calls.heartbeat();
      policy.configured().installed().checkMemory();
    }
    Peer peer = central.currentPeer().orElseThrow();
    central.finish(peer, events * Durations.micros(settings.interval()));
    link.addTotalsTo(peer.score());
    return new RunOutcome.Finished(
        peer.score().metrics(),
        peer.counters(),
        peer.score().usage(),
        picture.map(RunPicture.Builder::picture));
  }

  /**
   * The hot loop. It is a small method, called often, so that the JIT compiles it early and alone.
   */
  private static void step(SimulatedLink link, int intervals) {
    for (int i = 0; i < intervals; i++) {
      link.step();
    }
  }

  private static Consumer<LinkEvent> observed(Central central, List<RunObserver> observers) {
    return event -> {
      boolean isNoDrop =
          event instanceof LinkEvent.DropSurvived
              && central.currentPeer().orElseThrow().score().isDown();
      central.accept(event);
      if (!isNoDrop) {
        for (RunObserver observer : observers) {
          observer.onEvent(event);
        }
      }
    };
  }

  /** Surveys the air after the first event of each survey interval. */
  private static RunObserver surveyor(LinkSettings settings, Air air, Central central) {
    long surveyMicros = Durations.micros(settings.surveyInterval());
    long intervalMicros = Durations.micros(settings.interval());
    return event -> {
      if (event instanceof LinkEvent.Report report) {
        long micros = report.event().timeMicros();
        if (micros >= surveyMicros && micros % surveyMicros < intervalMicros) {
          central.accept(new LinkEvent.Survey(air.survey(micros)));
        }
      }
    };
  }
}
