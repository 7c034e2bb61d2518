package dev.afh.runtime.report;

import dev.afh.io.Text;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.result.Results;
import dev.afh.runtime.result.SourceInfo;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a recorded link achieved, in figures that compare with its replay. A replay that sends one
 * packet in each event makes first tries only, so only the recording's first tries count beside it.
 */
record RecordedRow(Map<Metric, Double> figures, Optional<String> note) {
  static final String LABEL = "(as recorded)";

  static Optional<RecordedRow> of(SourceInfo source, List<Results.Result> replayed) {
    Map<Metric, Double> recorded = source.recorded();
    if (recorded.isEmpty()) {
      return Optional.empty();
    }
    Double firstTry = recorded.get(Metric.FIRST_TRY_PDR);
    Double everyTry = recorded.get(Metric.PDR);
    if (firstTry == null
        || everyTry == null
        || replayed.stream().anyMatch(Column.FIRST_TRY::adds)) {
      return Optional.of(new RecordedRow(recorded, Optional.empty()));
    }
    Map<Metric, Double> figures = new EnumMap<>(recorded);
    figures.put(Metric.PDR, firstTry);
    Optional.ofNullable(recorded.get(Metric.CONTROL_OVERHEAD))
        .ifPresent(updates -> figures.put(Metric.TOTAL_OVERHEAD, updates + 1 - firstTry));
    String note = "The recorded PDR is of first tries, as the replay sends one packet an event";
    if (!firstTry.equals(everyTry)) {
      figures.remove(Metric.DELIVERED_SHARE);
      note += Text.format("; over every try it was %.2f%%", 100 * everyTry);
    }
    return Optional.of(new RecordedRow(figures, Optional.of(note + ".")));
  }

  Optional<Double> figure(Column column) {
    return Optional.ofNullable(figures.get(column.metric()));
  }
}
