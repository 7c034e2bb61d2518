package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.execute;
import static dev.afh.benchmarks.Measuring.fork;
import static dev.afh.benchmarks.Measuring.medianSeconds;
import static dev.afh.benchmarks.Measuring.print;

import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.summary.TraceReport;
import dev.afh.traces.Trace;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/**
 * Reading four million rows, and the whole of {@code trace info}, against mawk summing two columns.
 * Each is a fresh process, less the same on a short file, so start-up is left out and compiling is
 * not.
 */
public final class ReadingSpeed {
  private static final int EVENTS = 4_000_000;
  private static final int FEW_EVENTS = 1000;
  private static final int ROUNDS = 9;

  /** The collector and the young generation that the launcher chooses. */
  private static final List<String> OPTIONS =
      List.of(
          "-XX:+UseSerialGC",
          "-Xmn" + Math.min(128, 8 * Runtime.getRuntime().availableProcessors()) + "m");

  private ReadingSpeed() {}

  static void run() throws IOException, InterruptedException {
    String file = TraceImport.write(EVENTS);
    String shortFile = TraceImport.write(FEW_EVENTS);
    double[] seconds =
        medianSeconds(
            ROUNDS,
            () -> execute("mawk", "-F,", "{a+=$4; b+=$5} END {print a, b}", file),
            () -> fork(OPTIONS, ReadingSpeed.class, file, "read"),
            () -> fork(OPTIONS, ReadingSpeed.class, shortFile, "read"),
            () -> fork(OPTIONS, ReadingSpeed.class, file, "report"),
            () -> fork(OPTIONS, ReadingSpeed.class, shortFile, "report"));
    double reading = seconds[1] - seconds[2];
    double whole = seconds[3] - seconds[4];
    print(
        "%,d rows: mawk %.2f s; reading %.2f s, %.2f times; all of trace info %.2f s, %.2f times",
        EVENTS, seconds[0], reading, reading / seconds[0], whole, whole / seconds[0]);
  }

  public static void main(String[] arguments) throws IOException {
    Trace trace = TraceImport.read(Path.of(arguments[0]));
    if (arguments[1].equals("report")) {
      new TraceReport(trace, LinkSettings.DEFAULTS).writeText(Writer.nullWriter());
    }
  }
}
