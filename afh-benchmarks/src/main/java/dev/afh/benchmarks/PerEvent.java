package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.print;
import static java.util.Objects.requireNonNull;

import dev.afh.api.AfhPolicy;
import dev.afh.api.ChannelMap;
import dev.afh.api.ChannelSelector;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.LinkContext;
import dev.afh.eafh.EafhPolicy;
import dev.afh.eafh.LiteralEafh;
import dev.afh.link.ChannelSelection;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.central.RandomStream;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Evaluator;
import dev.afh.runtime.compare.RunObserver;
import dev.afh.runtime.compare.RunOutcome;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.spectrum.SpectrumPolicy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** What one connection event costs, on ten minutes of fast-dynamics. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(PerEvent.EVENTS)
public class PerEvent {
  static final int EVENTS = 30_000;

  private final Scenario scenario = Subjects.scenario("fast-dynamics");
  private final EafhPolicy eafh = new EafhPolicy();
  private final SpectrumPolicy spectrum = new SpectrumPolicy();
  private final Case aCase = Subjects.onLink(LinkSettings.DEFAULTS, scenario, scenario.duration());
  private final PolicyVariant eafhVariant = Subjects.policy(eafh);
  private long runs;

  static void run() throws RunnerException {
    Map<String, Double> nanos = measure(PerEvent.class);
    printRatio(nanos, "literalEafhDecides", "eafhDecides");
    printRatio(nanos, "spectrumDecides", "literalEafhDecides");
    printRatio(nanos, "eafhReplay", "bareLoop");
  }

  private static void printRatio(Map<String, Double> nanos, String one, String other) {
    double ratio = requireNonNull(nanos.get(one)) / requireNonNull(nanos.get(other));
    print("%s / %s = %.2f", one, other, ratio);
  }

  /** Prints the nanoseconds an event of each benchmark in a class, and returns them by name. */
  static Map<String, Double> measure(Class<?> benchmarks) throws RunnerException {
    Map<String, Double> nanos = new HashMap<>();
    new Runner(
            new OptionsBuilder()
                .include(benchmarks.getName())

                // What the launcher picks on two cores.
                .jvmArgs("-XX:+UseSerialGC", "-Xmn16m", "-XX:-DontCompileHugeMethods")
                .forks(2)
                .warmupIterations(5)
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(500))
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build())
        .run()
        .forEach(
            run -> {
              Result<?> result = run.getPrimaryResult();
              nanos.put(result.getLabel(), result.getScore());
              print(
                  "%-20s %7.1f +- %.1f ns an event",
                  result.getLabel(), result.getScore(), result.getScoreError());
            });
    return nanos;
  }

  /** The events that eAFH meets when it steers the link. */
  @State(Scope.Thread)
  public static class EafhEvents {
    private final ConnectionEvent[] events = eventsUnder(new EafhPolicy());
  }

  /** The same for spectrum. */
  @State(Scope.Thread)
  public static class SpectrumEvents {
    private final ConnectionEvent[] events = eventsUnder(new SpectrumPolicy());
  }

  @Benchmark
  public long eafhDecides(EafhEvents stream) {
    return decide(eafh.start(eafh.defaults(), context()), stream.events);
  }

  @Benchmark
  public long literalEafhDecides(EafhEvents stream) {
    return decide(new LiteralEafh(eafh.defaults(), context()), stream.events);
  }

  @Benchmark
  public long spectrumDecides(SpectrumEvents stream) {
    return decide(spectrum.start(spectrum.defaults(), context()), stream.events);
  }

  /** Hopping, loss, policy and metrics, as {@code afh compare} runs them. */
  @Benchmark
  public RunOutcome eafhReplay() {
    return Evaluator.runUnwatched(aCase, eafhVariant, 1 + runs++ % 100);
  }

  /** CSA #2 on the full map and one random draw: the least that any simulation must do. */
  @Benchmark
  public long bareLoop() {
    ChannelSelection selection = ChannelSelection.Algorithm2.forAccessAddress((int) runs++);
    RandomStream random = RandomStream.of(runs, RandomStream.Purpose.LOSS);
    int[] used = ChannelMap.ALL.channels();
    long sum = 0;
    for (int event = 0; event < EVENTS; event++) {
      sum += selection.channel(event, ChannelMap.ALL, used) + (random.uniform(event) < 0.1 ? 1 : 0);
    }
    return sum;
  }

  static long decide(ChannelSelector selector, ConnectionEvent[] events) {
    long sum = 0;
    for (ConnectionEvent event : events) {
      sum += selector.onEvent(event).bits();
    }
    return sum;
  }

  static LinkContext context() {
    return LinkSettings.DEFAULTS.context(LinkSettings.DEFAULTS.interval(), new Random(1));
  }

  static <C extends Record> ConnectionEvent[] eventsUnder(AfhPolicy<C> policy) {
    Scenario scenario = Subjects.scenario("fast-dynamics");
    List<ConnectionEvent> events = new ArrayList<>();
    RunObserver observer =
        event -> {
          if (event instanceof LinkEvent.Report report) {
            events.add(report.event());
          }
        };
    Case aCase = Subjects.onLink(LinkSettings.DEFAULTS, scenario, scenario.duration());
    Evaluator.observe(aCase, Subjects.policy(policy), 1, observer);
    return events.toArray(ConnectionEvent[]::new);
  }
}
