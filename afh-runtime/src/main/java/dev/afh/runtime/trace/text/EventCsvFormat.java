package dev.afh.runtime.trace.text;

import dev.afh.runtime.io.CsvTable;
import dev.afh.runtime.io.Input;
import dev.afh.runtime.trace.TraceFormat;
import dev.afh.runtime.trace.TraceSink;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The event trace: a CSV whose columns are found by name. */
public final class EventCsvFormat implements TraceFormat {
  @Inject
  public EventCsvFormat() {}

  @Override
  public String name() {
    return "event-csv";
  }

  @Override
  public boolean recognises(Input input) {
    return findHeader(input).isPresent();
  }

  @Override
  public void read(Input input, TraceSink sink) throws IOException {
    CsvTable.Header header = findHeader(input).orElseThrow();
    Map<Field, Integer> columns = columns(header);
    EventParser parser = new EventParser(columns.keySet(), sink);
    CsvTable table = new CsvTable(input, header);
    for (List<String> row = table.next(); row != null; row = table.next()) {
      List<String> cells = row;
      try {
        parser.parse(field -> CsvTable.cell(cells, columns.getOrDefault(field, -1)), table.place());
      } catch (IllegalArgumentException e) {
        String problem = String.valueOf(e.getMessage());
        if (table.isUnfinished()
            && (cells.size() < header.names().size()
                || cells.get(cells.size() - 1).matches("[-+]?"))) {
          sink.skip("rows cut off by the end of the file", table.place(), () -> problem);
        } else if (table.isHeader(cells)) {
          sink.skip("repeated headers", table.place(), () -> "as where files were joined");
        } else {
          throw table.place().error(problem);
        }
      }
    }
  }

  /** Also one with columns missing, so that the error can name them. */
  private static Optional<CsvTable.Header> findHeader(Input input) {
    return CsvTable.findHeader(
        input, names -> names.stream().filter(Field.BY_NAME::containsKey).distinct().count() >= 3);
  }

  private static Map<Field, Integer> columns(CsvTable.Header header) {
    Map<Field, Integer> columns = new EnumMap<>(Field.class);
    Field.BY_NAME.forEach(
        (name, field) -> {
          if (header.indexOf(name) >= 0) {
            columns.putIfAbsent(field, header.indexOf(name));
          }
        });
    return header
        .place()
        .checked(
            () -> {
              EventParser.checkSufficient(columns.keySet());
              return columns;
            });
  }
}
