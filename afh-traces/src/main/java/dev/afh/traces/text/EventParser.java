package dev.afh.traces.text;

import dev.afh.api.Durations;
import dev.afh.api.Require;
import dev.afh.io.Place;
import dev.afh.io.settings.SettingNames;
import dev.afh.link.DropCause;
import dev.afh.link.Reception;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.TraceSink;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Makes events of the fields in the lines of one file. */
final class EventParser {
  private static final Optional<Boolean> YES = Optional.of(true);
  private static final Optional<Boolean> NO = Optional.of(false);

  private final Set<Field> fields;
  private final Optional<Field> timeField;
  private final Field intervalField;
  private final TraceSink sink;
  private final RunningTotals totals = new RunningTotals();
  private final MapColumn maps;
  private final FieldValues values = new FieldValues();
  private final Map<String, Long> lastMicros = new HashMap<>();
  private String connection = "";

  /** For lines with these fields, of which the current one is at {@code place}. */
  EventParser(Set<Field> fields, Supplier<Place> place, TraceSink sink) {
    this.fields = EnumSet.copyOf(fields);
    this.sink = sink;
    maps = new MapColumn(fields.contains(Field.MAP), place, sink);
    timeField = timeField(fields);
    intervalField = fields.stream().filter(Field::isInterval).findFirst().orElse(Field.INTERVAL_MS);
  }

  /** The one time that is read. */
  static Optional<Field> timeField(Set<Field> fields) {
    return fields.stream().filter(Field::isTime).max(Comparator.naturalOrder());
  }

  /** What the fields lack to add up to an event, if anything. */
  static Optional<String> lack(Set<Field> fields) {
    if (!fields.contains(Field.CHANNEL)) {
      return Optional.of("'channel' is missing; add the data channel index");
    } else if (!fields.contains(Field.EVENT) && fields.stream().noneMatch(Field::isTime)) {
      return Optional.of("nothing says when an event was; add time_s, time_ms, time_us or event");
    } else if (fields.stream().noneMatch(Field::isDelivery)) {
      return Optional.of(
          "nothing says what was delivered; add acked (with tx, unless each event has one packet), or crc_ok");
    }
    return Optional.empty();
  }

  /**
   * Passes on the event of one line, and returns it.
   *
   * @param line the text of each field; empty for one that it lacks
   * @throws IllegalArgumentException if a value is not allowed
   */
  RecordedEvent parse(Function<Field, CharSequence> line) {
    RecordedEvent event = event(line);
    totals.add(event.channel(), event.transmitted(), event.acknowledged());
    if (fields.contains(Field.DROP)) {
      addWithDrop(event, line.apply(Field.DROP));
    } else {
      maps.add(event);
    }
    return event;
  }

  private RecordedEvent event(Function<Field, CharSequence> line) {
    int channel = count(line, Field.CHANNEL);
    OptionalInt crcErrors = optional(line, Field.CRC_ERRORS);
    OptionalInt first = optional(line, Field.FIRST_ACKED);
    OptionalInt timeouts = optional(line, Field.RX_TIMEOUT);
    int transmitted;
    int acknowledged;
    if (fields.contains(Field.ACKED)) {
      acknowledged = count(line, Field.ACKED);
      transmitted =
          fields.contains(Field.TX)
              ? count(line, Field.TX)
              : fields.contains(Field.LOST)
                  ? Math.max(1, acknowledged + count(line, Field.LOST))
                  : 1;
    } else if (!fields.contains(Field.CRC_OK)) {
      transmitted = fields.contains(Field.TX) ? count(line, Field.TX) : 1;
      int lost = count(line, Field.LOST);
      Require.between(Field.LOST.key(), lost, 0, transmitted);
      acknowledged = transmitted - lost;
    } else {
      // Each packet of the central is followed by a reception that is intact, corrupt or absent.
      // With no field for timeouts, an event that received nothing must have ended in one.
      int intact = count(line, Field.CRC_OK);
      int received = intact + crcErrors.orElse(0);
      int windows = received + timeouts.orElse(received == 0 ? 1 : 0);
      transmitted =
          fields.contains(Field.TX)
              ? count(line, Field.TX)
              : Math.max(windows, intact + optional(line, Field.LOST).orElse(0));
      acknowledged = Math.max(0, intact - optional(line, Field.NAK).orElse(0));
    }
    CharSequence name = line.apply(Field.CONNECTION);
    connection = FieldValues.isSame(connection, name) ? connection : name.toString();
    return new RecordedEvent(
        connection,
        timeField.isPresent()
            ? OptionalLong.of(values.micros(timeField.get(), line.apply(timeField.get())))
            : OptionalLong.empty(),
        fields.contains(Field.EVENT)
            ? OptionalLong.of(FieldValues.whole(Field.EVENT, line.apply(Field.EVENT)))
            : OptionalLong.empty(),
        values.interval(intervalField, line.apply(intervalField)),
        channel,
        transmitted,
        acknowledged,
        maps.read(line.apply(Field.MAP), channel),
        new Reception(crcErrors, flag(timeouts), values.rssi(line.apply(Field.RSSI_DBM))),
        flag(first));
  }

  /** Settles what takes the whole file. A map that is none is an error, or else just unknown. */
  void finish(boolean refusesBadMaps) {
    maps.finish(refusesBadMaps);
    totals.warning().ifPresent(sink::warn);
    if (fields.contains(Field.FIRST_ACKED)) {
      sink.hideFirstTries();
    }
  }

  /**
   * A row that names a drop and has no packets is no event. Any other text is some other column's.
   */
  private void addWithDrop(RecordedEvent event, CharSequence drop) {
    Optional<DropCause> cause =
        drop.isEmpty()
            ? Optional.empty()
            : Arrays.stream(DropCause.values())
                .filter(each -> SettingNames.of(each).contentEquals(drop))
                .findFirst();
    long micros = event.timeMicros().orElse(0);
    if (cause.isEmpty() || event.transmitted() > 0) {
      maps.add(event);
      lastMicros.put(event.connection(), micros);
    }
    if (cause.isPresent()) {
      long delay = Math.max(0, micros - lastMicros.getOrDefault(event.connection(), micros));
      sink.addDrop(event.connection(), Durations.ofMicros(delay), cause.get());
    }
  }

  private static Optional<Boolean> flag(OptionalInt value) {
    return value.isEmpty() ? Optional.empty() : value.getAsInt() == 1 ? YES : NO;
  }

  private static int count(Function<Field, CharSequence> line, Field field) {
    return (int) FieldValues.whole(field, line.apply(field));
  }

  private static OptionalInt optional(Function<Field, CharSequence> line, Field field) {
    CharSequence text = line.apply(field);
    return FieldValues.isAbsent(text)
        ? OptionalInt.empty()
        : OptionalInt.of((int) FieldValues.whole(field, text));
  }
}
