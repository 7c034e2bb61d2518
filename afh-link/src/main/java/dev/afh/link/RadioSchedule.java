package dev.afh.link;

import java.util.ArrayList;
import java.util.List;

/**
 * Shares one radio among links, as Zephyr's controller does. Each books some time after each of its
 * anchor points. An event is skipped if it is due within the booking of one that runs, or if a link
 * that has waited longer is due within its own. One that runs may go on past its booking, until the
 * next that runs.
 *
 * @param <L> what stands for a link
 */
public final class RadioSchedule<L> {
  /** A time that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** An event is broken off this long before the next. */
  private static final long CHANGEOVER_MICROS = 300;

  /** By rising anchor point. The first one's event runs. */
  private final List<Booking<L>> bookings = new ArrayList<>();

  private long bookedUntilMicros = Long.MIN_VALUE;

  private static final class Booking<L> {
    final L link;
    final long intervalMicros;
    final long reservedMicros;
    long anchorMicros;
    long lastRunMicros;

    Booking(L link, long anchorMicros, long intervalMicros, long reservedMicros) {
      this.link = link;
      this.intervalMicros = intervalMicros;
      this.reservedMicros = reservedMicros;
      this.anchorMicros = anchorMicros;
      lastRunMicros = anchorMicros - intervalMicros;
    }
  }

  /**
   * An event that runs. Those of its link since the last that ran were skipped.
   *
   * @param breakMicros when another link takes the radio; {@link #NEVER} if this one is also next
   */
  public record Turn<L>(L link, long anchorMicros, long breakMicros) {}

  /** Adds a link, whose first anchor point must not lie before an event that has run. */
  public void book(L link, long firstAnchorMicros, long intervalMicros, long reservedMicros) {
    insert(new Booking<>(link, firstAnchorMicros, intervalMicros, reservedMicros));
  }

  public void cancel(L link) {
    bookings.removeIf(booking -> booking.link.equals(link));
  }

  /** The anchor point of the next event that runs; {@link #NEVER} without a link. */
  public long nextAnchorMicros() {
    return bookings.isEmpty() ? NEVER : nextToRun().anchorMicros;
  }

  /** Gives the radio to that event. */
  public Turn<L> next() {
    Booking<L> runner = nextToRun();
    long anchorMicros = runner.anchorMicros;
    runner.lastRunMicros = anchorMicros;
    bookedUntilMicros = anchorMicros + runner.reservedMicros;
    postponeFirst();
    Booking<L> after = nextToRun();
    return new Turn<>(
        runner.link,
        anchorMicros,
        after.equals(runner) ? NEVER : after.anchorMicros - CHANGEOVER_MICROS);
  }

  private Booking<L> nextToRun() {
    while (isSkipped(bookings.get(0))) {
      postponeFirst();
    }
    return bookings.get(0);
  }

  private boolean isSkipped(Booking<L> first) {
    if (first.anchorMicros < bookedUntilMicros) {
      return true;
    }
    long endMicros = first.anchorMicros + first.reservedMicros;
    for (int i = 1; i < bookings.size() && bookings.get(i).anchorMicros < endMicros; i++) {
      if (bookings.get(i).lastRunMicros < first.lastRunMicros) {
        return true;
      }
    }
    return false;
  }

  private void postponeFirst() {
    Booking<L> first = bookings.remove(0);
    first.anchorMicros += first.intervalMicros;
    insert(first);
  }

  /** It looks from the back, where a link belongs whenever all have one interval. */
  private void insert(Booking<L> booking) {
    int place = bookings.size();
    while (place > 0 && bookings.get(place - 1).anchorMicros > booking.anchorMicros) {
      place--;
    }
    bookings.add(place, booking);
  }
}
