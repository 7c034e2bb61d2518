package dev.afh.traces.text;

import dev.afh.api.ChannelMap;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.traces.RecordedEvent;
import dev.afh.traces.TraceSink;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Reads the maps of one file. Ten hex digits may be most significant first or in wire order, so
 * both readings are kept until one holds clearly more of the events' channels, or the file ends.
 */
final class MapColumn {
  /** A lead of so many events is no accident, and memory need not hold both readings any longer. */
  private static final long DECISIVE_LEAD = 10_000;

  private final Supplier<Place> place;
  private final TraceSink sink;
  private final ByteOrderCandidate asWritten = new ByteOrderCandidate(false);
  private final ByteOrderCandidate inWireOrder = new ByteOrderCandidate(true);
  private ByteOrderCandidate taken = asWritten;
  private boolean isSettled;
  private boolean readingsDiffer;
  private String text = "";
  private String firstText = "";

  MapColumn(boolean hasMaps, Supplier<Place> place, TraceSink sink) {
    this.place = place;
    this.sink = sink;
    isSettled = !hasMaps;
  }

  /** Whether the text is a map in either order, or is empty. */
  static boolean isMap(String text) {
    return new ByteOrderCandidate(false).parse(text) || new ByteOrderCandidate(true).parse(text);
  }

  /**
   * The map of an event on this channel; empty if it is unknown.
   *
   * @throws IllegalArgumentException if the text is no map in any reading that is still open
   */
  Optional<ChannelMap> read(CharSequence cell, int channel) {
    if (!FieldValues.isSame(text, cell)) {
      text = cell.toString();
      taken.parse(text);
      if (!isSettled) {
        inWireOrder.parse(text);
      }
    }
    if (!taken.isValid() && (isSettled || !inWireOrder.isValid())) {
      throw new IllegalArgumentException(taken.problem());
    }
    return taken.mapFor(channel);
  }

  /** Passes on the event whose map was read last. */
  void add(RecordedEvent event) {
    taken.count(event.channel(), place);
    if (isSettled) {
      sink.add(event);
      return;
    }
    inWireOrder.count(event.channel(), place);
    Optional<ChannelMap> other = inWireOrder.mapFor(event.channel());
    sink.add(event, other);
    if (!readingsDiffer && !other.equals(event.map())) {
      readingsDiffer = true;
      firstText = text;
    }
    if (Math.abs(asWritten.fits() - inWireOrder.fits()) >= DECISIVE_LEAD) {
      settle();
    }
  }

  void finish(boolean refusesBadMaps) {
    if (!isSettled) {
      settle();
    }
    taken.report(sink, refusesBadMaps);
  }

  private void settle() {
    isSettled = true;
    taken = inWireOrder.fits() > asWritten.fits() ? inWireOrder : asWritten;
    sink.settleMaps(taken == inWireOrder);
    String advice = "; five bytes with blanks between them are always in wire order";
    if (taken == inWireOrder) {
      sink.warn(
          Text.format(
              "its maps, such as %s, are read in wire order, least significant byte first, as Wireshark shows them: "
                  + "so %,d are valid and hold their event's channel, and in the other byte order %,d%s",
              Text.quote(firstText), inWireOrder.fits(), asWritten.fits(), advice));
    } else if (readingsDiffer && inWireOrder.fits() == asWritten.fits()) {
      sink.warn(
          "its maps, such as "
              + Text.quote(firstText)
              + ", fit its events in either byte order, and are read most significant byte first"
              + advice);
    }
  }
}
