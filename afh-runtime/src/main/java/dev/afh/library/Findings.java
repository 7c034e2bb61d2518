package dev.afh.library;

import dev.afh.io.Text;
import dev.afh.runtime.live.LiveOutcome;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.report.JsonReporter;
import dev.afh.runtime.report.Notes;
import dev.afh.runtime.report.OverallText;
import dev.afh.runtime.report.Reporter;
import dev.afh.runtime.report.ResultFolder;
import dev.afh.runtime.report.TableReporter;
import dev.afh.runtime.report.VerdictText;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** What a comparison, a run on a board or a proxy came to. Immutable. */
public final class Findings {
  private final Results results;
  private final List<String> errors;

  Findings(Results results, List<String> errors) {
    this.results = results;
    this.errors = errors;
  }

  /** Of a live run; empty if it was stopped before any link reported, and throws if it failed. */
  static Optional<Findings> of(LiveOutcome outcome) {
    if (outcome.results().isEmpty() && !outcome.errors().isEmpty()) {
      throw new AfhException(String.join("; ", outcome.errors()), null);
    }
    return outcome.results().map(results -> new Findings(results, outcome.errors()));
  }

  /** One policy on one source. */
  public static final class Row {
    private final Results.Result result;

    private Row(Results.Result result) {
      this.result = result;
    }

    /** The scenario, recording or peer. */
    public String source() {
      return result.source().name();
    }

    /** The policy, with the settings that it was given. */
    public String label() {
      return result.label();
    }

    /**
     * The mean of a metric over the seeds that have it, by its name in JSON, such as {@code pdr}.
     * {@code mouse.pdr} is that of one of several peripherals.
     *
     * @throws AfhException if this row has no such metric
     */
    public double mean(String metric) {
      return estimate(metric).mean();
    }

    /** The names of its peripherals; empty for one link. */
    public List<String> peripherals() {
      return List.copyOf(result.peripherals().keySet());
    }

    /** The half-width of the mean's 95% interval; empty for one run. */
    public OptionalDouble ci95(String metric) {
      return estimate(metric).ci95();
    }

    private Estimate estimate(String name) {
      Map<String, Estimate> byName = new LinkedHashMap<>();
      result.metrics().forEach((metric, estimate) -> byName.put(metric.key(), estimate));
      int dot = name.lastIndexOf('.');
      if (dot > 0) {
        String peripheral = name.substring(0, dot);
        Map<Metric, Estimate> own = result.peripherals().get(peripheral);
        if (own == null) {
          throw new AfhException(Text.unknown("peripheral", peripheral, peripherals()), null);
        }
        byName.clear();
        own.forEach((metric, estimate) -> byName.put(peripheral + "." + metric.key(), estimate));
      }
      Estimate estimate = byName.get(name);
      if (estimate == null) {
        throw new AfhException(Text.unknown("metric", name, byName.keySet()), null);
      }
      return estimate;
    }
  }

  /** A row for each source and policy that ran, in the order given. */
  public List<Row> rows() {
    return results.results().stream().map(Row::new).toList();
  }

  /** Which policy to take on one source, as {@code verdicts} gives it in JSON. */
  public static final class Verdict {
    private final Results results;
    private final dev.afh.runtime.result.Verdict verdict;

    private Verdict(Results results, dev.afh.runtime.result.Verdict verdict) {
      this.results = results;
      this.verdict = verdict;
    }

    /** The scenario, recording or peer. */
    public String source() {
      return verdict.source().name();
    }

    /** The best policy's label; empty where the source cannot tell, or no policy helps. */
    public Optional<String> best() {
      return verdict.best().map(Results.Result::label);
    }

    /** Whether there is a best policy, and it leads every other beyond chance. */
    public boolean isClear() {
      return verdict.isClear();
    }

    /** The verdict in plain sentences, whose wording may change between releases. */
    public String text() {
      return new VerdictText(results, verdict).text();
    }
  }

  /** A verdict for each source, in the order given. */
  public List<Verdict> verdicts() {
    return results.verdicts().stream().map(verdict -> new Verdict(results, verdict)).toList();
  }

  /** One sentence that covers all sources; empty if there is only one. */
  public Optional<String> overallVerdict() {
    return OverallText.of(results.verdicts());
  }

  /** What went wrong, as sentences: policies that failed, and a board that was lost. */
  public List<String> failures() {
    return Stream.concat(errors.stream(), Notes.errors(results).stream()).toList();
  }

  /** As {@code --format json} prints it. */
  public String toJson() {
    return text(new JsonReporter());
  }

  /** As the command line's table. */
  @Override
  public String toString() {
    return text(new TableReporter());
  }

  /**
   * Writes {@code results.json}, {@code results.csv} and {@code report.html}.
   *
   * @throws AfhException if they cannot be written
   */
  public void writeTo(Path folder) {
    AfhException.translating(
        () -> {
          new ResultFolder(folder, SourceInfo.files(results.sources())).write(results);
          return folder;
        });
  }

  private String text(Reporter reporter) {
    StringWriter text = new StringWriter();
    try {
      reporter.write(results, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
