package dev.afh.runtime.experiment;

import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.runtime.loop.Loop;
import dev.afh.runtime.loop.Metric;
import dev.afh.runtime.loop.PolicyFailure;
import dev.afh.runtime.simulation.Luck;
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
    SimulatedLink link = new SimulatedLink(source.link(), source.environment(), seed);
    ChannelSelector selector =
        contender
            .policy()
            .selectors()
            .apply(source.link().context(Luck.of(seed, Luck.Purpose.POLICY).generator()));
    Loop loop = new Loop(source.link(), link, selector);
    long events = source.events();
    for (long count = 0; count < events; count++) {
      ConnectionEvent event = link.nextEvent();
      observer.accept(event);
      loop.onEvent(event);
    }
    Map<Metric, Double> metrics = loop.metrics();
    metrics.put(Metric.INSTANTS_PASSED, (double) link.instantsPassed());
    metrics.put(Metric.SUPERVISION_TIMEOUTS, (double) link.supervisionTimeouts());
    if (source.kind() == Source.Kind.REPLAYED) {
      metrics.put(Metric.GUESSED_SHARE, (double) link.guessedEvents() / events);
    }
    return new Outcome(
        metrics, PolicyFailure.guard("counters()", () -> Map.copyOf(selector.counters())));
  }
}
