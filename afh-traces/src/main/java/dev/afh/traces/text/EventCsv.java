package dev.afh.traces.text;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.io.settings.SettingNames;
import dev.afh.link.DropCause;
import dev.afh.link.Reception;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.Recording;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;

/** Spells an event trace, with the columns of the measurements that its link has. */
public record EventCsv(Set<Measurement> measurements, Set<Extra> extras) {
  /** The columns that may follow the measurements, in this order. */
  public enum Extra {
    CONNECTION,
    DROP,
    FIRST_ACKED
  }

  /** With the columns that a recording needs. */
  public static EventCsv of(Recording recording) {
    Set<Extra> extras = EnumSet.noneOf(Extra.class);
    if (!recording.drops().isEmpty()) {
      extras.add(Extra.DROP);
    }
    if (recording.outcomes().hasOrder() || recording.outcomes().hidesFirstTries()) {
      extras.add(Extra.FIRST_ACKED);
    }
    return new EventCsv(recording.outcomes().measurements(), extras);
  }

  public String header() {
    return withOptional(
        new StringBuilder("time_s,event,channel,tx,acked,map,interval_ms"),
        Field.CRC_ERRORS.key(),
        Field.RX_TIMEOUT.key(),
        Field.RSSI_DBM.key(),
        Field.CONNECTION.key(),
        Field.DROP.key(),
        Field.FIRST_ACKED.key());
  }

  /** The line of an event that has a time, a counter and an interval. */
  public String row(RecordedEvent event) {
    return row(event, "");
  }

  /**
   * The line of a disconnection, so long after a connection's last event. It repeats that event's
   * counter and channel with no packets, so that a script which sums columns is not misled.
   */
  public String dropRow(RecordedEvent last, Duration delay, DropCause cause) {
    return row(
        new RecordedEvent(
            last.connection(),
            OptionalLong.of(last.timeMicros().orElseThrow() + Durations.micros(delay)),
            last.counter(),
            last.interval(),
            last.channel(),
            0,
            0,
            last.map(),
            new Reception(OptionalInt.of(0), Optional.of(false), OptionalInt.empty()),
            Optional.empty()),
        SettingNames.of(cause));
  }

  private String row(RecordedEvent event, String drop) {
    StringBuilder row =
        new StringBuilder(decimal(event.timeMicros().orElseThrow(), 6))
            .append(',')
            .append(event.counter().orElseThrow())
            .append(',')
            .append(event.channel())
            .append(',')
            .append(event.transmitted())
            .append(',')
            .append(event.acknowledged())
            .append(',')
            .append(event.map().map(ChannelMap::toString).orElse(""))
            .append(',')
            .append(decimal(Durations.micros(event.interval().orElseThrow()), 3));
    Reception reception = event.reception();
    return withOptional(
        row,
        text(reception.crcErrors()),
        text(reception.rxTimeout()),
        text(reception.rssiDbm()),
        quoted(event.connection()),
        drop,
        text(event.firstAcknowledged()));
  }

  private String withOptional(
      StringBuilder row,
      String crcErrors,
      String rxTimeout,
      String rssi,
      String connection,
      String drop,
      String firstAcknowledged) {
    append(row, measurements.contains(Measurement.CRC_ERRORS), crcErrors);
    append(row, measurements.contains(Measurement.RX_TIMEOUT), rxTimeout);
    append(row, measurements.contains(Measurement.RSSI), rssi);
    append(row, extras.contains(Extra.CONNECTION), connection);
    append(row, extras.contains(Extra.DROP), drop);
    append(row, extras.contains(Extra.FIRST_ACKED), firstAcknowledged);
    return row.append('\n').toString();
  }

  private static String quoted(String name) {
    return name.contains(",") || name.contains("\"")
        ? '"' + name.replace("\"", "\"\"") + '"'
        : name;
  }

  private static void append(StringBuilder row, boolean hasColumn, String cell) {
    if (hasColumn) {
      row.append(',').append(cell);
    }
  }

  private static String text(OptionalInt value) {
    return value.isPresent() ? Integer.toString(value.getAsInt()) : "";
  }

  private static String text(Optional<Boolean> flag) {
    return flag.map(isSet -> isSet ? "1" : "0").orElse("");
  }

  private static String decimal(long micros, int scale) {
    return BigDecimal.valueOf(micros, scale).stripTrailingZeros().toPlainString();
  }
}
