package dev.afh.benchmarks;

import com.google.errorprone.annotations.FormatMethod;
import dev.afh.io.Text;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How the benchmarks take times and memory, here or in another process, and print them. */
final class Measuring {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private Measuring() {}

  @FunctionalInterface
  interface Work {
    void run() throws IOException, InterruptedException;
  }

  @FormatMethod
  static void print(String format, Object... arguments) {
    System.out.println(Text.format(format, arguments));
  }

  /** They take turns, so that all meet the same disturbances. An extra first round warms up. */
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

  /** The least heap in use over four collections, as the serial collector compacts in only one. */
  static double liveMegabytes() {
    long least = Long.MAX_VALUE;
    for (int collection = 0; collection < 4; collection++) {
      ManagementFactory.getMemoryMXBean().gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least / 1e6;
  }

  /** Runs a class in a JVM of its own, with these options. */
  static void fork(List<String> options, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
      throw new IOException(main.getSimpleName() + " failed with " + options);
    }
  }

  /** Runs a command, and discards its output. */
  static void execute(String... command) throws IOException, InterruptedException {
    ProcessBuilder process = new ProcessBuilder(command).inheritIO();
    if (process.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor() != 0) {
      throw new IOException(command[0] + " failed");
    }
  }
}
