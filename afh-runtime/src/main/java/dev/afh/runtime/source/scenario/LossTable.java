package dev.afh.runtime.source.scenario;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.api.Require;
import dev.afh.io.CsvTable;
import dev.afh.io.Input;
import dev.afh.io.Numbers;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.runtime.central.RandomStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Losses read from CSV, {@code time_s,ch0,…,ch36}. A row holds until the next, the last for ever.
 */
final class LossTable implements Interferer {
  private static final String TIME = "time_s";
  private static final int MAX_ROWS = 500_000;

  /** The heap that the rest of a run needs. */
  private static final long OTHER_BYTES = 24 << 20;

  /** Past this, rows are only counted, so that the error is the right one and comes soon. */
  private final long maxBytes = Math.max(0, Runtime.getRuntime().maxMemory() - OTHER_BYTES) / 4 * 3;

  private final LossRows rows = new LossRows();
  private final Numbers numbers = new Numbers();
  private long[] timesMicros = new long[64];
  private int size;

  private LossTable() {}

  static Optional<CsvTable.Header> findHeader(Input input) {
    return CsvTable.findHeader(input, LossTable::isHeader)
        .map(
            found ->
                new CsvTable.Header(
                    found.place(),
                    found.separator(),
                    found.names().stream().map(name -> name.replace("ch_", "ch")).toList()));
  }

  /** Also one with columns missing, so that the error can name them. */
  private static boolean isHeader(List<String> names) {
    long channels = names.stream().filter(name -> name.matches("ch_?\\d+")).count();
    return channels >= (names.contains(TIME) ? 1 : ChannelMap.CHANNEL_COUNT / 2);
  }

  static Scenario read(Input input, CsvTable.Header header, Warnings warnings) throws IOException {
    int timeColumn = column(header, TIME);
    int[] channelColumns =
        IntStream.range(0, ChannelMap.CHANNEL_COUNT)
            .map(channel -> column(header, "ch" + channel))
            .toArray();
    LossTable table = new LossTable();
    CsvTable csv = new CsvTable(input, header);
    int lastColumn = Math.max(timeColumn, Arrays.stream(channelColumns).max().orElseThrow());
    List<String> above = List.of();
    for (; csv.advance(); above = lastTwo(csv, lastColumn)) {
      if (csv.isUnfinished() && !above.isEmpty() && lacksItsEnd(csv.row(), lastColumn)) {
        warnings.warn(
            csv.place()
                + ": the last row is cut off by the end of the file, and cannot be used; complete or remove it");
        break;
      } else if (csv.isUnfinished() && mayLackDigits(csv.row(), above, lastColumn)) {
        warnings.warn(
            csv.place()
                + ": the file ends in "
                + Text.quote(csv.cell(lastColumn).toString())
                + ", which may be a number cut short; check it, and end the line");
      }
      try {
        table.add(csv, timeColumn, channelColumns);
      } catch (IllegalArgumentException e) {
        throw csv.place().error(String.valueOf(e.getMessage()));
      }
    }
    if (table.size == 0) {
      throw header.place().error("the loss table has no rows; add one at time_s 0");
    } else if (table.isOutOfMemory()) {
      throw input
          .place()
          .error(
              "its "
                  + Text.count(table.size, "row")
                  + " do not fit in memory; allow more, as with AFH_JAVA_OPTS=-Xmx1g, or round the losses to four decimals");
    }
    return new Scenario(
        "a loss table",
        table.duration(),
        0,
        List.of(Transmitter.unheard(table)),
        List.of(),
        Set.of(Measurement.CRC_ERRORS, Measurement.RX_TIMEOUT));
  }

  @Override
  public Emission at(long timeMicros, RandomStream random) {
    int found = Arrays.binarySearch(timesMicros, 0, size, timeMicros);
    int row = found >= 0 ? found : -found - 2;
    return new Emission(rows.get(row), row + 1 < size ? timesMicros[row + 1] : NEVER);
  }

  private boolean isOutOfMemory() {
    return rows.bytes() > maxBytes;
  }

  private static List<String> lastTwo(CsvTable csv, int lastColumn) {
    return List.of(csv.cell(lastColumn - 1).toString(), csv.cell(lastColumn).toString());
  }

  private static boolean lacksItsEnd(List<String> row, int lastColumn) {
    return row.size() <= lastColumn
        || (row.size() == lastColumn + 1 && row.get(lastColumn).matches("|.*[-+.,eE]"));
  }

  /**
   * Whether the last cell is only the start of the one that its neighbours suggest. It may be whole
   * all the same, so its row is kept.
   *
   * @param above the last two cells of the row above, if there is one
   */
  private static boolean mayLackDigits(List<String> row, List<String> above, int lastColumn) {
    if (row.size() != lastColumn + 1) {
      return false;
    }
    String cell = row.get(lastColumn);
    String left = row.get(lastColumn - 1);
    String expected = left.equals(CsvTable.cell(above, 0)) ? CsvTable.cell(above, 1) : left;
    return expected.length() > cell.length() && expected.startsWith(cell);
  }

  private void add(CsvTable csv, int timeColumn, int[] channelColumns) {
    double seconds = numbers.decimal(TIME, csv.cell(timeColumn));
    Require.between(TIME, seconds, 0, (double) Scenario.MAX_DURATION.toSeconds());
    long micros = Math.round(seconds * 1e6);
    if (size == 0 && micros != 0) {
      throw new IllegalArgumentException(
          "the first row must be at time_s 0, or the loss before it is unknown");
    } else if (size > 0 && micros <= timesMicros[size - 1]) {
      throw new IllegalArgumentException(
          "time_s must be later than in the row before; sort the rows, and keep one for each time");
    } else if (size == MAX_ROWS) {
      throw new IllegalArgumentException(
          "a loss table may have " + Text.count(MAX_ROWS, "row") + "; use coarser times");
    }
    if (size == timesMicros.length) {
      timesMicros = Arrays.copyOf(timesMicros, 2 * size);
    }
    timesMicros[size++] = micros;
    if (!isOutOfMemory()) {
      for (int channel = 0; channel < channelColumns.length; channel++) {
        addCell(channel, csv.cell(channelColumns[channel]));
      }
    }
  }

  private void addCell(int channel, CharSequence cell) {
    if (!rows.addIfRound(numbers.plainDecimal(cell))) {
      rows.add(cell.toString(), text -> probability("ch" + channel, text));
    }
  }

  private double probability(String name, String cell) {
    double value =
        cell.endsWith("%")
            ? numbers.decimal(name, cell.substring(0, cell.length() - 1).strip()) / 100
            : numbers.decimal(name, cell);
    Require.between(name, value, 0, 1);
    return value;
  }

  /**
   * The default length; for a longer table, until its last row has held as long as the one before.
   */
  private Duration duration() {
    long last = timesMicros[size - 1];
    long end = 2 * last - timesMicros[Math.max(0, size - 2)];
    return last < Durations.micros(Scenario.DEFAULT_DURATION)
        ? Scenario.DEFAULT_DURATION
        : Durations.ofMicros(end);
  }

  private static int column(CsvTable.Header header, String name) {
    int index = header.indexOf(name);
    if (index < 0) {
      throw header
          .place()
          .error("the column '" + name + "' is missing; a loss table has time_s and ch0 to ch36");
    }
    return index;
  }
}
