package dev.afh.benchmarks;

import static dev.afh.benchmarks.Measuring.execute;
import static dev.afh.benchmarks.Measuring.fork;
import static dev.afh.benchmarks.Measuring.medianSeconds;
import static dev.afh.benchmarks.Measuring.print;

import dev.afh.link.LinkEvent;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.model.OnePacketLink;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.Recording;
import dev.afh.traces.Trace;
import dev.afh.traces.TraceOptions;
import dev.afh.traces.TraceReader;
import dev.afh.traces.text.EventCsv;
import dev.afh.traces.text.EventCsvFormat;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads and replays event traces of 1 and 10 million events, each in a JVM with a 512 MB heap. */
public final class TraceImport {
  private static final Duration INTERVAL = LinkSettings.DEFAULTS.interval();

  private TraceImport() {}

  static void run() throws IOException, InterruptedException {
    for (int events : List.of(1_000_000, 10_000_000)) {
      fork(List.of("-Xmx512m"), TraceImport.class, write(events));
    }
  }

  /** The default comparison on a million recorded events, and on a scenario of that length. */
  static void compareWithScenario() throws IOException, InterruptedException {
    int events = 1_000_000;
    String length = INTERVAL.multipliedBy(events).toSeconds() + "s";
    String file = write(events);
    double[] seconds =
        medianSeconds(
            3,
            () -> execute("./afh", "compare", "--trace", file),
            () -> execute("./afh", "compare", "--scenario", "fast-dynamics", "--duration", length));
    print(
        "a million events: %.1f s replayed, %.1f s simulated; %.2f times",
        seconds[0], seconds[1], seconds[0] / seconds[1]);
  }

  public static void main(String[] arguments) {
    long start = System.nanoTime();
    Recording recording = read(Path.of(arguments[0])).recording();
    long read = System.nanoTime();
    Replay replay = new Replay(recording);
    double pdr = Subjects.runEafh(replay, recording.timeline().length(), 1, 1).mean(Metric.PDR);
    long end = System.nanoTime();
    print(
        "%,d events: read in %.1f s, replayed under eAFH in %.1f s (PDR %.2f%%)",
        recording.size(), (read - start) / 1e9, (end - read) / 1e9, 100 * pdr);
  }

  static Trace read(Path file) {
    return new TraceReader(Set.of(new EventCsvFormat()), System.err::println)
        .read(file, new TraceOptions(Optional.empty(), Optional.empty(), INTERVAL));
  }

  /** Returns the name of a trace, which lasts until this JVM ends. */
  static String write(int events) throws IOException {
    Path file = Files.createTempFile("afh-benchmark", ".csv");
    file.toFile().deleteOnExit();
    Scenario scenario = Subjects.scenario("fast-dynamics");
    OnePacketLink link = new OnePacketLink(LinkSettings.DEFAULTS, scenario.open(1), 1);
    EventCsv csv = new EventCsv(scenario.measurements(), Set.of());
    StringBuilder row = new StringBuilder();
    link.start(
        event -> {
          if (event instanceof LinkEvent.Report report) {
            row.append(csv.row(RecordedEvent.of("", report.counter(), INTERVAL, report.event())));
          }
        });
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(csv.header());
      for (int counter = 0; counter < events; counter++) {
        link.step();
        out.append(row);
        row.setLength(0);
      }
    }
    return file.toString();
  }
}
