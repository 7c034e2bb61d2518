package dev.afh.runtime.trace.text;

import dev.afh.api.ConnectionEvent;
import dev.afh.api.Measurement;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.OptionalInt;
import java.util.Set;

/** Writes an event trace, with the columns of the measurements that its link has. */
public final class EventCsvWriter {
  private final Writer out;
  private final Set<Measurement> measurements;
  private final StringBuilder row = new StringBuilder();

  /** Writes the header. */
  public EventCsvWriter(Writer out, Set<Measurement> measurements) throws IOException {
    this.out = out;
    this.measurements = measurements;
    row.append("time_s,event,channel,tx,acked,map");
    cell(Measurement.CRC_ERRORS, Field.CRC_ERRORS.key());
    cell(Measurement.RX_TIMEOUT, Field.RX_TIMEOUT.key());
    cell(Measurement.RSSI, Field.RSSI_DBM.key());
    endRow();
  }

  public void write(long counter, ConnectionEvent event) throws IOException {
    row.append(BigDecimal.valueOf(event.timeMicros(), 6).stripTrailingZeros().toPlainString())
        .append(',')
        .append(counter)
        .append(',')
        .append(event.channel())
        .append(',')
        .append(event.transmitted())
        .append(',')
        .append(event.acknowledged())
        .append(',')
        .append(event.activeMap());
    cell(Measurement.CRC_ERRORS, text(event.crcErrors()));
    cell(
        Measurement.RX_TIMEOUT, event.rxTimeout().map(timedOut -> timedOut ? "1" : "0").orElse(""));
    cell(Measurement.RSSI, text(event.rssiDbm()));
    endRow();
  }

  private void cell(Measurement measurement, String text) {
    if (measurements.contains(measurement)) {
      row.append(',').append(text);
    }
  }

  private void endRow() throws IOException {
    out.append(row.append('\n'));
    row.setLength(0);
  }

  private static String text(OptionalInt value) {
    return value.isPresent() ? Integer.toString(value.getAsInt()) : "";
  }
}
