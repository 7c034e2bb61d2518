package dev.afh.runtime.compare;

import static java.util.Objects.requireNonNull;

import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.link.LinkEvent;
import dev.afh.link.SimulatedLink;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.Peer;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.central.PolicyFailure;
import dev.afh.runtime.metrics.MapUsage;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.metrics.Score;
import dev.afh.runtime.metrics.TrueLoss;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.result.RunPicture;
import dev.afh.runtime.result.Steps;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.simulation.Simulation;
import dev.afh.runtime.simulation.medium.FirstTryLoss;
import dev.afh.runtime.simulation.model.LoneLink;
import dev.afh.runtime.simulation.model.SharedRadio;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One policy on one case with one seed: a central on its simulated links.
 *
 * @param pictureSteps empty if no picture of it is wanted
 */
record Run(Case aCase, PolicyVariant policy, long seed, Optional<Steps> pictureSteps) {
  /** The events between two heartbeats, so a policy may take some 50 ms for each. */
  private static final int BATCH = 100;

  /**
   * Runs the links to their end.
   *
   * @throws PolicyFailure if the policy goes wrong
   */
  RunOutcome.Finished execute(Optional<RunObserver> observer, PolicyCalls calls) {
    return policy.configured().installed().inContext(() -> simulate(observer, calls));
  }

  private RunOutcome.Finished simulate(Optional<RunObserver> observer, PolicyCalls calls) {
    LinkSettings settings = aCase.link();
    Air air = aCase.environment().open(seed);
    Map<String, TrueLoss> truths = new LinkedHashMap<>();
    Simulation links = open(air, truths);
    Central central =
        new Central(
            settings,
            links.port(),
            (peer, context) -> policy.configured().start(context, requireNonNull(truths.get(peer))),
            seed,
            calls);
    Optional<RunPicture.Builder> picture = pictureSteps.map(RunPicture.Builder::new);
    List<RunObserver> observers = new ArrayList<>();
    observer.ifPresent(observers::add);
    picture.ifPresent(builder -> observers.add(builder::add));
    if (policy.needs(Measurement.ENERGY)) {
      observers.add(new Surveyor(settings, air, central));
    }
    observers.forEach(each -> each.onStart(links.port()));
    links.start(observers.isEmpty() ? central::accept : observed(central, observers));
    for (boolean goesOn = true; goesOn; ) {
      goesOn = links.advance(BATCH);
      calls.heartbeat();
      policy.configured().installed().checkMemory();
    }
    List<Peer> peers = truths.keySet().stream().map(central.peers()::get).toList();
    peers.forEach(peer -> links.finish(central, peer));
    return outcome(peers, picture.map(RunPicture.Builder::picture));
  }

  /** Opens the links, and notes the true loss of each by its peer's name. */
  private Simulation open(Air air, Map<String, TrueLoss> truths) {
    if (aCase.heard().isEmpty()) {
      truths.put(SimulatedLink.PEER, FirstTryLoss.of(aCase.link(), air));
      return new LoneLink(aCase.link(), air, aCase.info().duration(), seed);
    }
    SharedRadio radio = new SharedRadio(aCase.link());
    List<Air> airs = Environment.openEach(aCase.heard(), seed);
    for (PeripheralInfo each : aCase.info().peripherals()) {
      Air heard = airs.get(truths.size());
      truths.put(each.name(), FirstTryLoss.of(each.link(), heard));
      radio.add(each.name(), each.link(), heard, each.start(), each.length(), seed);
    }
    return radio;
  }

  private RunOutcome.Finished outcome(List<Peer> peers, Optional<RunPicture> picture) {
    List<Score> scores = peers.stream().map(Peer::score).toList();
    Map<String, Long> counters = new HashMap<>();
    peers.forEach(
        peer -> peer.counters().forEach((name, count) -> counters.merge(name, count, Long::sum)));
    MapUsage usage = scores.stream().map(Score::usage).reduce(MapUsage::plus).orElseThrow();
    return aCase.heard().isEmpty()
        ? new RunOutcome.Finished(scores.get(0).metrics(), counters, usage, picture)
        : new RunOutcome.Finished(
            Metric.together(scores),
            counters,
            usage,
            picture,
            scores.stream().map(Score::metrics).toList());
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
  private static final class Surveyor implements RunObserver {
    private final long surveyMicros;
    private final Air air;
    private final Central central;
    private long lastSurvey;

    Surveyor(LinkSettings settings, Air air, Central central) {
      surveyMicros = Durations.micros(settings.surveyInterval());
      this.air = air;
      this.central = central;
    }

    @Override
    public void onEvent(LinkEvent event) {
      if (event instanceof LinkEvent.Report report) {
        long micros = report.event().timeMicros();
        if (micros / surveyMicros > lastSurvey
            && micros % surveyMicros < Durations.micros(report.interval())) {
          lastSurvey = micros / surveyMicros;
          central.accept(new LinkEvent.Survey(air.survey(micros)));
        }
      }
    }
  }
}
