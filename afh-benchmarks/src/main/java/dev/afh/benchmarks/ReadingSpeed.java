package dev.afh.benchmarks;

import dev.afh.io.Text;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.summary.TraceReport;
import dev.afh.traces.Trace;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Reading four million rows, and the whole of {@code trace info}, against mawk summing two columns.
 * Each is a fresh process, less the same on a short file, so start-up is left out and compiling is
 * not.
 */
public final class ReadingSpeed {
  private static final int EVENTS = 4_000_000;
  private static final int FEW_EVENTS = 1000;

  private ReadingSpeed() {}

  static void run() throws IOException, InterruptedException {
    Path file = Files.createTempFile("afh-benchmark", ".csv");
    Path shortFile = Files.createTempFile("afh-benchmark", ".csv");
    try {
      TraceImport.write(file, EVENTS);
      TraceImport.write(shortFile, FEW_EVENTS);
      double[] seconds =
          WholeRuns.medianSeconds(
              () -> WholeRuns.execute("mawk", "-F,", "{a+=$4; b+=$5} END {print a, b}", "" + file),
              () -> fork(file, "read"),
              () -> fork(shortFile, "read"),
              () -> fork(file, "report"),
              () -> fork(shortFile, "report"));
      double reading = seconds[1] - seconds[2];
      double whole = seconds[3] - seconds[4];
      System.out.println(
          Text.format(
              "%,d rows: mawk %.2f s; reading %.2f s, %.2f times; all of trace info %.2f s, %.2f times",
              EVENTS, seconds[0], reading, reading / seconds[0], whole, whole / seconds[0]));
    } finally {
      Files.delete(file);
      Files.delete(shortFile);
    }
  }

  public static void main(String[] arguments) throws IOException {
    Trace trace = TraceImport.read(Path.of(arguments[0]));
    if (arguments[1].equals("report")) {
      new TraceReport(trace, LinkSettings.DEFAULTS).writeText(Writer.nullWriter());
    }
  }

  /** With the collector and the young generation that the launcher chooses. */
  private static void fork(Path file, String task) throws IOException, InterruptedException {
    WholeRuns.execute(
        Subjects.java(),
        "-XX:+UseSerialGC",
        "-Xmn" + Math.min(128, 8 * Runtime.getRuntime().availableProcessors()) + "m",
        "-cp",
        System.getProperty("java.class.path"),
        ReadingSpeed.class.getName(),
        file.toString(),
        task);
  }
}
