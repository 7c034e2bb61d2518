package dev.afh.traces;

import dev.afh.api.Measurement;
import dev.afh.link.FirstTryEstimate;
import dev.afh.link.Reception;
import java.util.EnumSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * What happened in each recorded event, packed into one long a row so that millions fit in memory.
 */
public final class Outcomes {
  private static final Bits CHANNEL = new Bits(0, 6);
  private static final Bits TRANSMITTED = CHANNEL.next(14);
  private static final Bits ACKNOWLEDGED = TRANSMITTED.next(14);
  private static final Bits CRC_ERRORS = ACKNOWLEDGED.next(14);
  private static final Bits RX_TIMEOUT = CRC_ERRORS.next(1);
  private static final Bits RSSI = RX_TIMEOUT.next(8);
  private static final Bits HAS_CRC_ERRORS = RSSI.next(1);
  private static final Bits HAS_RX_TIMEOUT = HAS_CRC_ERRORS.next(1);
  private static final Bits HAS_RSSI = HAS_RX_TIMEOUT.next(1);

  private static final Bits FIRST_ACKNOWLEDGED = HAS_RSSI.next(1);
  private static final Bits HAS_ORDER = FIRST_ACKNOWLEDGED.next(1);

  private final FirstTryEstimate firstTries = new FirstTryEstimate();
  private final LongColumn rows = new LongColumn();
  private long anyRow;
  private boolean hidesFirstTries;

  private record Bits(int offset, int width) {
    Bits next(int nextWidth) {
      return new Bits(offset + width, nextWidth);
    }

    long of(int value) {
      return (value & ((1L << width) - 1)) << offset;
    }

    long of(boolean value) {
      return of(value ? 1 : 0);
    }

    int in(long row) {
      return (int) ((row >>> offset) & ((1L << width) - 1));
    }
  }

  Outcomes() {}

  void add(RecordedEvent event) {
    Reception reception = event.reception();
    boolean estimate =
        event.transmitted() > 0
            && firstTries.next(event.transmitted(), event.acknowledged(), reception.rxTimeout());
    long row =
        FIRST_ACKNOWLEDGED.of(event.firstAcknowledged().orElse(estimate))
            | HAS_ORDER.of(event.firstAcknowledged().isPresent())
            | CHANNEL.of(event.channel())
            | TRANSMITTED.of(event.transmitted())
            | ACKNOWLEDGED.of(event.acknowledged())
            | CRC_ERRORS.of(reception.crcErrors().orElse(0))
            | RX_TIMEOUT.of(reception.rxTimeout().orElse(false))
            | RSSI.of(reception.rssiDbm().orElse(0))
            | HAS_CRC_ERRORS.of(reception.crcErrors().isPresent())
            | HAS_RX_TIMEOUT.of(reception.rxTimeout().isPresent())
            | HAS_RSSI.of(reception.rssiDbm().isPresent());
    rows.add(row);
    anyRow |= row;
  }

  public int size() {
    return rows.size();
  }

  public int channel(int row) {
    return CHANNEL.in(rows.get(row));
  }

  public int transmitted(int row) {
    return TRANSMITTED.in(rows.get(row));
  }

  public int acknowledged(int row) {
    return ACKNOWLEDGED.in(rows.get(row));
  }

  /**
   * Whether the event's first packet was acknowledged: as recorded, or else by {@link
   * FirstTryEstimate}.
   */
  public boolean isFirstAcknowledged(int row) {
    return FIRST_ACKNOWLEDGED.in(rows.get(row)) != 0;
  }

  /**
   * Whether the event is a sample of first tries. In a recording that keeps their order, an event
   * without it shows later tries only, as when a sniffer missed the first.
   */
  public boolean hasFirstTry(int row) {
    return transmitted(row) > 0 && (HAS_ORDER.in(rows.get(row)) != 0 || !hasOrder());
  }

  /** Whether that sample may be reported as a first try, and not just replayed as one. */
  public boolean showsFirstTry(int row) {
    return hasFirstTry(row) && !hidesFirstTries();
  }

  /** Whether the source says that its counts tell nothing of first tries. */
  public boolean hidesFirstTries() {
    return hidesFirstTries && !hasOrder();
  }

  void hideFirstTries() {
    hidesFirstTries = true;
  }

  Optional<Boolean> knownFirstTry(int row) {
    return HAS_ORDER.in(rows.get(row)) == 0
        ? Optional.empty()
        : Optional.of(isFirstAcknowledged(row));
  }

  /** Whether any row has the order of its tries. */
  public boolean hasOrder() {
    return HAS_ORDER.in(anyRow) != 0;
  }

  public Reception reception(int row) {
    long bits = rows.get(row);
    return new Reception(
        HAS_CRC_ERRORS.in(bits) == 0 ? OptionalInt.empty() : OptionalInt.of(CRC_ERRORS.in(bits)),
        HAS_RX_TIMEOUT.in(bits) == 0 ? Optional.empty() : Optional.of(RX_TIMEOUT.in(bits) != 0),
        HAS_RSSI.in(bits) == 0 ? OptionalInt.empty() : OptionalInt.of((byte) RSSI.in(bits)));
  }

  /** The measurements that any row has. */
  public Set<Measurement> measurements() {
    Set<Measurement> measurements = EnumSet.noneOf(Measurement.class);
    if (HAS_CRC_ERRORS.in(anyRow) != 0) {
      measurements.add(Measurement.CRC_ERRORS);
    }
    if (HAS_RX_TIMEOUT.in(anyRow) != 0) {
      measurements.add(Measurement.RX_TIMEOUT);
    }
    if (HAS_RSSI.in(anyRow) != 0) {
      measurements.add(Measurement.RSSI);
    }
    return measurements;
  }
}
