package dev.afh.runtime.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import dev.afh.api.Durations;
import dev.afh.io.OutputFolder;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.text.EventCsv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Writes each run of an experiment as an event trace, {@code SOURCE_LABEL_seedN.csv}. */
public final class RunRecorder {
  private static final int MAX_PART_LENGTH = 80;

  private final OutputFolder folder;
  private final Map<List<String>, String> stems = new HashMap<>();

  /** Refuses at once a file that it could not write later. */
  public RunRecorder(Experiment experiment, OutputFolder folder) {
    this.folder = folder;
    // Lower case, as some file systems do not tell the cases apart.
    Set<String> taken = new HashSet<>();
    for (Case source : experiment.cases()) {
      for (PolicyVariant policy : experiment.policies()) {
        String wanted = safe(source.name()) + "_" + safe(policy.label());
        String stem = wanted;
        for (int number = 2; !taken.add(stem.toLowerCase(Locale.ROOT)); number++) {
          stem = wanted + "-" + number;
        }
        stems.put(List.of(source.name(), policy.label()), stem);
        for (int index = 0; index < experiment.seeds().count(); index++) {
          folder.check(fileName(source, policy, experiment.seeds().first() + index));
        }
      }
    }
  }

  /**
   * Only a run with drops has their column. As the header comes first, such a run is made twice.
   */
  RunOutcome.Finished record(Run run, PolicyCalls calls) {
    Set<EventCsv.Extra> extras =
        run.aCase().link().packets().isPresent() ? Set.of(EventCsv.Extra.FIRST_ACKED) : Set.of();
    RunOutcome.Finished outcome = record(run, calls, extras);
    return requireNonNull(outcome.metrics().get(Metric.LINK_DROPS)) == 0
        ? outcome
        : record(run, calls, Sets.union(extras, Set.of(EventCsv.Extra.DROP)));
  }

  private RunOutcome.Finished record(Run run, PolicyCalls calls, Set<EventCsv.Extra> extras) {
    AtomicReference<RunOutcome.Finished> outcome = new AtomicReference<>();
    folder.write(
        fileName(run.aCase(), run.policy(), run.seed()),
        out -> {
          EventCsv csv = new EventCsv(run.aCase().environment().measurements(), extras);
          out.write(csv.header());
          outcome.set(run.execute(Optional.of(new Rows(csv, out)), calls));
        });
    return requireNonNull(outcome.get());
  }

  private static final class Rows implements RunObserver {
    private final EventCsv csv;

    private final Writer out;
    private @Nullable RecordedEvent last;

    Rows(EventCsv csv, Writer out) {
      this.csv = csv;

      this.out = out;
    }

    @Override
    public void onEvent(LinkEvent event) {
      if (event instanceof LinkEvent.Report report) {
        long counter = report.event().timeMicros() / Durations.micros(report.interval());
        last = RecordedEvent.of("", counter, report.interval(), report.event());
        write(csv.row(report.firstAcknowledged().map(last::withFirstAcknowledged).orElse(last)));
      }
      event
          .drop()
          .ifPresent(cause -> write(csv.dropRow(requireNonNull(last), Duration.ZERO, cause)));
    }

    private void write(String row) {
      try {
        out.write(row);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private String fileName(Case source, PolicyVariant policy, long seed) {
    return stems.get(List.of(source.name(), policy.label())) + "_seed" + seed + ".csv";
  }

  private static String safe(String name) {
    String safe = name.replaceAll("[^\\w.-]+", "-").replaceFirst("^[.-]+", "");
    return safe.substring(0, Math.min(safe.length(), MAX_PART_LENGTH));
  }
}
