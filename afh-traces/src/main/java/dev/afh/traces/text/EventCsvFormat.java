package dev.afh.traces.text;

import dev.afh.io.CsvTable;
import dev.afh.io.Input;
import dev.afh.io.Text;
import dev.afh.traces.TraceFormat;
import dev.afh.traces.TraceSink;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The event trace: a CSV whose columns are found by name. */
public final class EventCsvFormat implements TraceFormat {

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
    Columns columns = new Columns(input, header);
    Optional<String> lack = columns.lack();
    if (lack.isPresent()) {
      // A table that went through a logger has a prefix on each line, which spoils its first title.
      Optional<String> layout =
          ClockTime.isIn(header.titles().get(0)) ? LayoutSuggestion.of(input) : Optional.empty();
      throw header
          .place()
          .error(layout.map("is a table inside a log. "::concat).orElseGet(lack::get));
    }
    columns.report(sink);
    CsvTable table = new CsvTable(input, header);
    EventParser parser = new EventParser(columns.fields(), table::place, sink);
    Function<Field, CharSequence> cells = cellsByField(table, columns);
    PartialRows partialRows = new PartialRows(sink);
    int last = header.names().size() - 1;
    Optional<Field> lastField = columns.fieldAt(last);
    boolean keepsItsWidth = lastField.filter(EventCsvFormat::keepsItsWidth).isPresent();
    int widthAbove = last + 1;
    int lastLengthAbove = 0;
    CharSequence lastCell = table.cell(last);
    while (table.advance()) {
      int lastLength = lastCell.length();
      // Where the file ends in a row, that may lack cells, or the end of its last one.
      if (table.isUnfinished()
          && (table.width() < widthAbove
              || (lastLength < lastLengthAbove && (lastLength == 0 || keepsItsWidth)))) {
        sink.skip(
            "rows cut off by the end of the file",
            table.place(),
            () -> Text.quote(String.join(",", table.row())));
        continue;
      }
      widthAbove = Math.min(table.width(), last + 1);
      lastLengthAbove = lastLength;
      try {
        partialRows.onEvent(parser.parse(cells));
      } catch (IllegalArgumentException e) {
        boolean isPartial =
            table.width() <= last
                || (lastLength == 0 && lastField.filter(EventCsvFormat::isNeeded).isPresent());
        onBadRow(table, isPartial, String.valueOf(e.getMessage()), partialRows, sink);
      }
    }
    partialRows.failIfHeld();
    parser.finish(/* refusesBadMaps= */ true);
  }

  /** A table may lack a column, and a log may have this format's fields in lines of its own. */
  @Override
  public Optional<String> advice(Input input) {
    return CsvTable.findHeader(input, Columns::hasSomeNames)
        .map(header -> "As a table, " + new Columns(input, header).lack().orElse(""))
        .or(() -> LayoutSuggestion.of(input));
  }

  @SuppressWarnings("EnumOrdinal") // An EnumMap's checks took a tenth of the time to read a row.
  private static Function<Field, CharSequence> cellsByField(CsvTable table, Columns columns) {
    CharSequence[] cells =
        Stream.of(Field.values())
            .map(field -> table.cell(columns.indexOf(field)))
            .toArray(CharSequence[]::new);
    return field -> cells[field.ordinal()];
  }

  private static void onBadRow(
      CsvTable table, boolean isPartial, String problem, PartialRows partialRows, TraceSink sink) {
    if (table.isHeader()) {
      partialRows.skipHeld();
      sink.skip("repeated headers", table.place(), () -> "as where files were joined");
    } else if (isPartial) {
      partialRows.hold(table.place(), String.join(",", table.row()), problem);
    } else {
      partialRows.failIfHeld();
      throw table.place().error(problem);
    }
  }

  private static boolean isNeeded(Field field) {
    return field.isTime()
        || field.isDelivery()
        || List.of(Field.EVENT, Field.CHANNEL, Field.TX).contains(field);
  }

  private static boolean keepsItsWidth(Field field) {
    return field.isInterval()
        || List.of(Field.MAP, Field.CONNECTION, Field.RSSI_DBM).contains(field);
  }

  private static Optional<CsvTable.Header> findHeader(Input input) {
    return CsvTable.findHeader(input, Columns::hasExactNames)
        .or(() -> CsvTable.findHeader(input, Columns::hasUsualNames));
  }
}
