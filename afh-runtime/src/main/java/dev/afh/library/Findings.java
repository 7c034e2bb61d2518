package dev.afh.library;

import dev.afh.io.Text;
import dev.afh.runtime.live.LiveOutcome;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.report.Notes;
import dev.afh.runtime.report.OverallText;
import dev.afh.runtime.report.Reporters;
import dev.afh.runtime.report.VerdictText;
import dev.afh.runtime.result.Estimate;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import dev.afh.runtime.wiring.Services;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** What a comparison, a run on a board or a proxy came to. Immutable. */
public final class Findings {
  private final Results results;
  private final List<String> errors;
  private final Reporters reporters;

  Findings(Results results, List<String> errors, Reporters reporters) {
    this.results = results;
    this.errors = errors;
    this.reporters = reporters;
  }

  /** Of a live run; empty if it was stopped before any link reported, and throws if it failed. */
  static Optional<Findings> of(LiveOutcome outcome, Services services) {
    if (outcome.results().isEmpty() && !outcome.errors().isEmpty()) {
      throw new AfhException(String.join("; ", outcome.errors()), null);
    }
    return outcome
        .results()
        .map(results -> new Findings(results, outcome.errors(), services.reporters()));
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
      return result.policy().label();
    }

    /**
     * The mean of a metric over the seeds that have it, by its name in JSON, such as {@code pdr}.
     *
     * @throws AfhException if this row has no such metric
     */
    public double mean(String metric) {
      return estimate(metric).mean();
    }

    /** The half-width of the mean's 95% interval; empty for one run. */
    public OptionalDouble ci95(String metric) {
      return estimate(metric).ci95();
    }

    private Estimate estimate(String name) {
      return result.metrics().entrySet().stream()
          .filter(entry -> entry.getKey().key().equals(name))
          .findFirst()
          .map(Map.Entry::getValue)
          .orElseThrow(
              () ->
                  new AfhException(
                      Text.unknown(
                          "metric",
                          name,
                          result.metrics().keySet().stream().map(Metric::key).toList()),
                      null));
    }
  }

  /** A row for each source and policy that ran, in the order given. */
  public List<Row> rows() {
    return results.results().stream().map(Row::new).toList();
  }

  /** Which policy to take on one source, as {@code verdicts} gives it in JSON. */
  public static final class Verdict {
    private final String source;
    private final Optional<String> best;
    private final boolean isClear;
    private final String text;

    private Verdict(String source, Optional<String> best, boolean isClear, String text) {
      this.source = source;
      this.best = best;
      this.isClear = isClear;
      this.text = text;
    }

    /** The scenario, recording or peer. */
    public String source() {
      return source;
    }

    /** The best policy's label; empty where the source cannot tell, or no policy helps. */
    public Optional<String> best() {
      return best;
    }

    /** Whether there is a best policy, and it leads every other beyond chance. */
    public boolean isClear() {
      return isClear;
    }

    /** The verdict in plain sentences, whose wording may change between releases. */
    public String text() {
      return text;
    }
  }

  /** A verdict for each source, in the order given. */
  public List<Verdict> verdicts() {
    return results.verdicts().stream()
        .map(
            verdict ->
                new Verdict(
                    verdict.source().name(),
                    verdict.best().map(best -> best.policy().label()),
                    verdict.isClear(),
                    VerdictText.of(results, verdict)))
        .toList();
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
    return text("json");
  }

  /** As the command line's table. */
  @Override
  public String toString() {
    return text("table");
  }

  /**
   * Writes {@code results.json}, {@code results.csv} and {@code report.html}.
   *
   * @throws AfhException if they cannot be written
   */
  public void writeTo(Path folder) {
    AfhException.translating(
        () -> {
          reporters.writeAll(
              results, Reporters.folder(folder, SourceInfo.files(results.sources())));
          return folder;
        });
  }

  private String text(String format) {
    StringWriter text = new StringWriter();
    try {
      reporters.get(format).write(results, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
