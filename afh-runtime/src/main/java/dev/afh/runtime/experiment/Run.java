package dev.afh.runtime.experiment;

import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.runtime.loop.Loop;
import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.loop.PolicyFailure;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.Luck;
import dev.afh.runtime.simulation.Oracle;
import dev.afh.runtime.simulation.SimulatedLink;
import java.util.Map;
import java.util.function.Consumer;

/** One policy on one source with one seed. */
record Run(Source source, Contender contender, long seed) {

  /** What a run came to. */
  record Outcome(Map<Metric, Double> metrics, Map<String, Long> counters) {}

  /**
   * Runs the link to its end, showing each event to the observer.
   *
   * @throws PolicyFailure if the policy goes wrong
   */
  Outcome execute(Consumer<ConnectionEvent> observer) {
    return contender.policy().installed().inContext(() -> simulate(observer));
  }

  private Outcome simulate(Consumer<ConnectionEvent> observer) {
    Air air = source.environment().open(seed);
    SimulatedLink link = new SimulatedLink(source.link(), air, seed);
    ChannelSelector selector =
        contender
            .policy()
            .selectors()
            .apply(source.link().context(Luck.of(seed, Luck.Purpose.POLICY).generator()));
    if (selector instanceof Oracle.Selector oracle) {
      oracle.see(air);
    }
    Loop.Peer loop = new Loop(source.link(), link).addPeer();
    loop.connect(selector);
    long surveyMicros = Durations.micros(source.link().surveyInterval());
    long nextSurveyMicros = contender.needs(Measurement.ENERGY) ? surveyMicros : Long.MAX_VALUE;
    long events = source.events();
    for (long count = 0; count < events; count++) {
      ConnectionEvent event = link.nextEvent();
      observer.accept(event);
      loop.onEvent(event);
      if (event.timeMicros() >= nextSurveyMicros) {
        loop.onSurvey(air.survey(event.timeMicros()));
        nextSurveyMicros += surveyMicros;
      }
    }
    Map<Metric, Double> metrics = loop.metrics(link.updates());
    metrics.put(Metric.INSTANTS_PASSED, (double) link.instantsPassed());
    metrics.put(Metric.SUPERVISION_TIMEOUTS, (double) link.supervisionTimeouts());
    if (source.info().kind() == SourceInfo.Kind.REPLAYED) {
      metrics.put(Metric.GUESSED_SHARE, (double) link.guessedEvents() / events);
    }
    return new Outcome(
        metrics, PolicyFailure.guard("counters()", () -> Map.copyOf(selector.counters())));
  }
}
