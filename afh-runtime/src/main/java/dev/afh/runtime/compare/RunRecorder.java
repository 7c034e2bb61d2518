package dev.afh.runtime.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import dev.afh.api.Durations;
import dev.afh.io.OutputFolder;
import dev.afh.io.Text;
import dev.afh.link.DropCause;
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
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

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
    Set<EventCsv.Extra> extras = EnumSet.noneOf(EventCsv.Extra.class);
    if (run.aCase().link().packets().isPresent()) {
      extras.add(EventCsv.Extra.FIRST_ACKED);
    }
    if (!run.aCase().heard().isEmpty()) {
      extras.add(EventCsv.Extra.CONNECTION);
    }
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
    private final Map<String, RecordedEvent> lastByPeer = new HashMap<>();

    Rows(EventCsv csv, Writer out) {
      this.csv = csv;

      this.out = out;
    }

    @Override
    public void onEvent(LinkEvent event) {
      if (event instanceof LinkEvent.Report report) {
        long counter = report.event().timeMicros() / Durations.micros(report.interval());
        // A name is spelled once, and not for each row.
        RecordedEvent before = lastByPeer.get(report.peer());
        String name = before == null ? Text.forSpreadsheet(report.peer()) : before.connection();
        RecordedEvent last = RecordedEvent.of(name, counter, report.interval(), report.event());
        lastByPeer.put(report.peer(), last);
        write(csv.row(report.firstAcknowledged().map(last::withFirstAcknowledged).orElse(last)));
      } else if (event instanceof LinkEvent.Disconnected end) {
        end.drop().ifPresent(cause -> writeDrop(end.peer(), cause));
      } else if (event instanceof LinkEvent.DropSurvived drop) {
        writeDrop(drop.peer(), drop.cause());
      }
    }

    /** A link whose every event was skipped has no row that a drop could follow. */
    private void writeDrop(String peer, DropCause cause) {
      RecordedEvent last = lastByPeer.get(peer);
      if (last != null) {
        write(csv.dropRow(last, Duration.ZERO, cause));
      }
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
