package dev.afh.traces.text;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.afh.io.CsvTable;
import dev.afh.io.Input;
import dev.afh.io.Text;
import dev.afh.traces.Fact;
import dev.afh.traces.TraceSink;
import dev.afh.traces.text.FieldNames.Meaning;
import dev.afh.traces.text.FieldNames.Trust;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which column of an event trace holds which field. Exact names come first. Another name fills a
 * gap only if the column's first values suit the field, so that a column with some other meaning is
 * still ignored.
 */
final class Columns {
  private static final int MAX_LISTED = 40;

  private final CsvTable.Header header;
  private final List<List<String>> rows;

  private final Map<Field, Integer> indices = new EnumMap<>(Field.class);
  private final Set<Field> fields = indices.keySet();
  private final Map<String, String> otherNames = new LinkedHashMap<>();
  private final Map<Integer, Field> unsuited = new HashMap<>();

  /** Whether the exact names alone make a trace. */
  private final boolean isComplete;

  Columns(Input input, CsvTable.Header header) {
    this.header = header;
    rows = CsvTable.sampleRows(input, header);
    Field.BY_NAME.forEach(
        (name, field) -> {
          if (field.isExact() && header.indexOf(name) >= 0 && !fields.contains(field)) {
            indices.put(field, header.indexOf(name));
          }
        });
    isComplete = EventParser.lack(fields).isEmpty();
    for (Trust trust : isComplete ? List.of(Trust.USUAL) : List.of(Trust.values())) {
      for (Field field : Field.values()) {
        IntStream.range(0, header.names().size()).forEach(column -> offer(column, field, trust));
      }
    }
    IntStream.range(0, header.names().size())
        .forEach(column -> offer(column, Field.LOST, Trust.VAGUE));
  }

  /** Also with columns missing, so that the error can name them. */
  static boolean hasExactNames(List<String> names) {
    return names.stream().filter(Field.BY_NAME::containsKey).distinct().count() >= 3;
  }

  /** Wireshark's export has a time and may have a channel, but its rows are packets. */
  static boolean hasUsualNames(List<String> names) {
    Set<Field> known = fieldsNamed(names);
    return known.contains(Field.CHANNEL)
        && known.stream().anyMatch(Field::isDelivery)
        && Stream.of("source", "protocol", "info").filter(names::contains).count() < 2;
  }

  /** Enough to tell that it is meant as a header. */
  static boolean hasSomeNames(List<String> names) {
    return names.size() >= 3 && fieldsNamed(names).size() >= 2;
  }

  /** None where a name is a number, as that is a log's line of labels and values. */
  private static Set<Field> fieldsNamed(List<String> names) {
    return names.stream().anyMatch(name -> name.matches("\\d[\\d_]*"))
        ? Set.of()
        : names.stream()
            .flatMap(name -> FieldNames.meaning(name).stream())
            .map(Meaning::field)
            .collect(toSet());
  }

  /** Why the columns do not add up to an event, if they do not. */
  Optional<String> lack() {
    return EventParser.lack(fields)
        .map(lack -> lack + remarks().stream().map(remark -> "; " + remark).collect(joining()));
  }

  Set<Field> fields() {
    return fields;
  }

  /** The column of a field, or -1. */
  int indexOf(Field field) {
    return indices.getOrDefault(field, -1);
  }

  Optional<Field> fieldAt(int column) {
    return fields.stream().filter(field -> indexOf(field) == column).findFirst();
  }

  /** Says which columns are ignored, and which are taken under another name. */
  void report(TraceSink sink) {
    remarks().forEach(sink::warn);
    if (!otherNames.isEmpty()) {
      sink.addFact(
          new Fact(
              "columns_taken",
              otherNames,
              otherNames.entrySet().stream()
                  .map(name -> Text.quote(name.getKey()) + " as " + name.getValue())
                  .collect(joining(", "))));
    }
  }

  private void offer(int column, Field field, Trust trust) {
    if (!isWanted(field, trust)
        || !meaning(column).equals(Optional.of(new Meaning(field, trust)))) {
      return;
    }
    if (suits(sample(column), field, trust)) {
      indices.put(field, column);
      if (!header.names().get(column).equals(field.key())) {
        otherNames.put(header.titles().get(column), field.key());
      }
    } else if (field != Field.CONNECTION) {
      unsuited.put(column, field);
    }
  }

  private Optional<Meaning> meaning(int column) {
    String name = header.names().get(column);
    return FieldNames.isTimeWithoutUnit(name) && sample(column).isClockTime()
        ? Optional.of(new Meaning(Field.TIME_S, Trust.USUAL))
        : FieldNames.meaning(name);
  }

  /** Whether the field would tell what the columns so far do not. */
  private boolean isWanted(Field field, Trust trust) {
    if (field.isTime()) {
      return !hasTime() && !(isComplete && hasInterval());
    } else if (field.isInterval()) {
      return !hasInterval();
    } else if (field == Field.LOST && !fields.contains(Field.TX)) {
      // Beside the good packets, the lost ones tell how many were sent.
      return !fields.contains(field);
    } else if (field.isDelivery()) {
      return !hasDelivery();
    } else if (field == Field.EVENT && trust != Trust.USUAL && hasTime()) {
      return false;
    }
    boolean isNordicCount =
        field == Field.NAK
            || (trust != Trust.USUAL && (field == Field.CRC_ERRORS || field == Field.RX_TIMEOUT));
    return !fields.contains(field) && !(isNordicCount && hasDelivery() && !takesNordicCounts());
  }

  private boolean suits(FirstValues sample, Field field, Trust trust) {
    // A trace that is complete without the column must not be refused or split because of it.
    boolean isOptional = isComplete && field != Field.TX;
    if (!sample.suits(field, isOptional ? 1 : FirstValues.MOST)) {
      return false;
    } else if (field.isTime() || field == Field.EVENT) {
      return sample.rises() || (trust == Trust.USUAL && !isComplete);
    } else if (field == Field.CONNECTION) {
      return sample.alternates() || !isComplete;
    } else if (field == Field.TX && fields.contains(Field.ACKED)) {
      FirstValues acknowledged = sample(indexOf(Field.ACKED));
      return sample.count(row -> sample.number(row) < acknowledged.number(row))
          <= (1 - FirstValues.MOST) * sample.size();
    }
    return trust != Trust.IN_WORDS || sample.isWords();
  }

  private boolean hasTime() {
    return fields.stream().anyMatch(Field::isTime);
  }

  private boolean hasInterval() {
    return fields.stream().anyMatch(Field::isInterval);
  }

  private boolean takesNordicCounts() {
    return fields.contains(Field.CRC_OK) && !fields.contains(Field.ACKED);
  }

  private boolean hasDelivery() {
    return fields.stream().anyMatch(Field::isDelivery);
  }

  private FirstValues sample(int column) {
    return new FirstValues(rows.stream().map(row -> row.get(column)).toList());
  }

  private List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    List<String> ignored = new ArrayList<>();
    for (int column = 0; column < header.names().size(); column++) {
      String title = header.titles().get(column);
      Field field = unsuited.get(column);
      if (isRead(column) || (title.isEmpty() && sample(column).isEmpty())) {
        continue;
      }
      if (!hasTime() && FieldNames.isTimeWithoutUnit(header.names().get(column))) {
        remarks.add("the column " + Text.quote(title) + whyNoTime(sample(column)));
      } else {
        ignored.add(
            (title.isEmpty() ? "number " + (column + 1) : Text.quote(title))
                + (field == null ? "" : " (its values do not suit " + field.key() + ")"));
      }
    }
    if (!ignored.isEmpty()) {
      remarks.add(
          (ignored.size() == 1 ? "this column is ignored: " : "these columns are ignored: ")
              + Text.firstOf(ignored, MAX_LISTED)
              + "; to have one read, give it a field's name, such as tx, acked or rssi_dbm");
    }
    return remarks;
  }

  private static String whyNoTime(FirstValues sample) {
    if (sample.size() > 0 && sample.text(0).contains(":")) {
      return " is ignored, as its times are not like 2024-12-31 23:59:59.123; write them so, or give time_s";
    }
    List<Field> units = sample.likelyTimeUnits();
    return " has no unit, and is ignored; rename it time_s, time_ms or time_us"
        + (units.isEmpty()
            ? ""
            : units.stream().map(Field::key).collect(joining(" or ", " (its steps suit ", ")")));
  }

  /** One time is enough, and {@code acked} leaves no use for Nordic's counts of good answers. */
  private boolean isRead(int column) {
    Field field = fieldAt(column).orElse(null);
    if (field == Field.CRC_OK || field == Field.NAK) {
      return !fields.contains(Field.ACKED);
    }
    return field != null
        && (!field.isTime() || EventParser.timeField(fields).equals(Optional.of(field)));
  }
}
