package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.execute;
import static dev.afh.benchmarks.Measuring.fork;
import static dev.afh.benchmarks.Measuring.liveMegabytes;
import static dev.afh.benchmarks.Measuring.medianSeconds;
import static dev.afh.benchmarks.Measuring.print;

import com.google.common.base.Splitter;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Threads, memory and start-up, which show only in whole runs. */
public final class WholeRuns {
  private static final int ROUNDS = 9;

  private WholeRuns() {}

  static void threads() throws IOException, InterruptedException {
    Scenario scenario = Subjects.scenario("fast-dynamics");
    double[] seconds =
        medianSeconds(
            ROUNDS,
            () -> Subjects.runEafh(scenario, scenario.duration(), 800, 1),
            () -> Subjects.runEafh(scenario, scenario.duration(), 800, 2));
    print(
        "24 million events: %.2f s on one thread, %.2f s on two; %.2f times",
        seconds[0], seconds[1], seconds[0] / seconds[1]);
  }

  static void memory() throws IOException, InterruptedException {
    fork(List.of("-Xmx128m"), WholeRuns.class);
  }

  /** One run of 1 and one of 100 million events, in the heap that {@link #memory} allows. */
  public static void main(String[] arguments) {
    for (long events : List.of(1_000_000L, 100_000_000L)) {
      Duration length = LinkSettings.DEFAULTS.interval().multipliedBy(events);
      Results.Result result = Subjects.runEafh(Subjects.scenario("fast-dynamics"), length, 1, 1);
      print(
          "%,d events in a 128 MB heap: %.1f MB live afterwards", result.events(), liveMegabytes());
    }
  }

  /** Through the checkout's launcher, against a JVM that runs an empty main method. */
  static void startUp() throws IOException, InterruptedException {
    String classes =
        Splitter.on(File.pathSeparator).splitToList(System.getProperty("java.class.path")).get(0);
    double[] seconds =
        medianSeconds(
            ROUNDS,
            () -> execute(Measuring.JAVA, "-cp", classes, Empty.class.getName()),
            () ->
                execute(
                    "./afh",
                    "compare",
                    "--policy=noafh",
                    "--policy=pdr-exclusion",
                    "--policy=eafh"));
    print(
        "a bare JVM: %.0f ms; the paper's comparison: %.0f ms; %.1f times",
        1000 * seconds[0], 1000 * seconds[1], seconds[1] / seconds[0]);
  }

  /** The least that a JVM can run. */
  public static final class Empty {
    private Empty() {}

    public static void main(String[] arguments) {}
  }
}
