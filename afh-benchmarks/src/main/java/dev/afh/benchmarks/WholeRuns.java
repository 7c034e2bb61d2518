package dev.afh.benchmarks;

import com.google.common.base.Splitter;
import dev.afh.eafh.EafhPolicy;
import dev.afh.io.Text;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Threads, memory and start-up, which show only in whole runs. */
public final class WholeRuns {
  private static final int ROUNDS = 9;

  private WholeRuns() {}

  @FunctionalInterface
  interface Work {
    void run() throws IOException, InterruptedException;
  }

  static void threads() throws IOException, InterruptedException {
    Scenario scenario = Subjects.scenario("fast-dynamics");
    double[] seconds =
        medianSeconds(
            () -> Subjects.run(scenario, scenario.duration(), new EafhPolicy(), 800, 1),
            () -> Subjects.run(scenario, scenario.duration(), new EafhPolicy(), 800, 2));
    System.out.println(
        Text.format(
            "24 million events: %.2f s on one thread, %.2f s on two; %.2f times",
            seconds[0], seconds[1], seconds[0] / seconds[1]));
  }

  static void memory() throws IOException, InterruptedException {
    Subjects.fork("128m", WholeRuns.class);
  }

  /** One run of 1 and one of 100 million events, in the heap that {@link #memory} allows. */
  public static void main(String[] arguments) {
    for (long events : List.of(1_000_000L, 100_000_000L)) {
      Results.Result result =
          Subjects.run(
              Subjects.scenario("fast-dynamics"),
              LinkSettings.DEFAULTS.interval().multipliedBy(events),
              new EafhPolicy(),
              1,
              1);
      System.out.println(
          Text.format(
              "%,d events in a 128 MB heap: %.1f MB live afterwards",
              result.events(), Subjects.liveMegabytes()));
    }
  }

  /** Through the checkout's launcher, against a JVM that runs an empty main method. */
  static void startUp() throws IOException, InterruptedException {
    String classes =
        Splitter.on(File.pathSeparator).splitToList(System.getProperty("java.class.path")).get(0);
    double[] seconds =
        medianSeconds(
            () -> execute(Subjects.java(), "-cp", classes, Empty.class.getName()),
            () ->
                execute(
                    "./afh",
                    "compare",
                    "--policy",
                    "noafh",
                    "--policy",
                    "pdr-exclusion",
                    "--policy",
                    "eafh"));
    System.out.println(
        Text.format(
            "a bare JVM: %.0f ms; the paper's comparison: %.0f ms; %.1f times",
            1000 * seconds[0], 1000 * seconds[1], seconds[1] / seconds[0]));
  }

  /** The least that a JVM can run. */
  public static final class Empty {
    private Empty() {}

    public static void main(String[] arguments) {}
  }

  /** They take turns, so that all meet the same disturbances. The first round only warms up. */
  static double[] medianSeconds(Work... works) throws IOException, InterruptedException {
    return medianSeconds(ROUNDS, works);
  }

  static double[] medianSeconds(int rounds, Work... works)
      throws IOException, InterruptedException {
    double[][] seconds = new double[works.length][rounds + 1];
    for (int round = 0; round <= rounds; round++) {
      for (int i = 0; i < works.length; i++) {
        long start = System.nanoTime();
        works[i].run();
        seconds[i][round] = (System.nanoTime() - start) / 1e9;
      }
    }
    return Arrays.stream(seconds)
        .mapToDouble(times -> Arrays.stream(times).skip(1).sorted().toArray()[rounds / 2])
        .toArray();
  }

  static void execute(String... command) throws IOException, InterruptedException {
    if (new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start()
            .waitFor()
        != 0) {
      throw new IOException(command[0] + " failed");
    }
  }
}
