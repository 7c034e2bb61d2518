package dev.afh.runtime.compare;

import dev.afh.api.Durations;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import dev.afh.link.RadioSchedule;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.settings.Bookings;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.Environment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** Places links on one radio, and makes a case of them. */
final class SeveralLinks {
  /** Enough to meet the collisions of any usual intervals, in about a millisecond. */
  private static final int TRIAL_EVENTS = 20_000;

  private static final int MAX_NAMED = 3;

  private SeveralLinks() {}

  /** A peripheral that may not have its place yet, and what it hears. */
  record Member(PeripheralInfo info, Environment environment) {}

  /** {@code heading} has the central's keys, the air that it surveys, and the source's details. */
  static Case of(Case heading, List<Member> members, Warnings warnings) {
    List<LinkSettings> links =
        Bookings.place(members.stream().map(member -> member.info.link()).toList());
    List<PeripheralInfo> placed = new ArrayList<>();
    for (Member member : members) {
      PeripheralInfo info = member.info;
      placed.add(
          new PeripheralInfo(
              info.name(),
              links.get(placed.size()),
              info.interferers(),
              info.start(),
              info.length()));
    }
    List<String> skipped = skipped(placed);
    if (!skipped.isEmpty()) {
      warnings.warn(
          "the links do not fit on one radio, which has to skip events of "
              + skipped.stream()
                  .limit(MAX_NAMED)
                  .map(Text::printable)
                  .collect(Collectors.joining(", "))
              + (skipped.size() > MAX_NAMED ? " and " + (skipped.size() - MAX_NAMED) + " more" : "")
              + " (skipped_share); leave out anchor_offset and make every interval a multiple of one that is at least "
              + Durations.format(Durations.ofMicros(links.size() * Bookings.spacingMicros(links)))
              + ", or place the links closer with reserved_length or anchor_offset");
    }
    return new Case(
        heading.info().withPeripherals(placed),
        heading.environment(),
        members.stream().map(Member::environment).toList());
  }

  /** The peripherals that lose events to others. */
  private static List<String> skipped(List<PeripheralInfo> peripherals) {
    RadioSchedule<Integer> schedule = new RadioSchedule<>();
    long[] dueMicros = new long[peripherals.size()];
    for (int i = 0; i < dueMicros.length; i++) {
      LinkSettings link = peripherals.get(i).link();
      dueMicros[i] = Durations.micros(peripherals.get(i).start()) + Bookings.offsetMicros(link);
      schedule.book(
          i, dueMicros[i], Durations.micros(link.interval()), Bookings.reservedMicros(link));
    }
    BitSet skipped = new BitSet();
    for (int left = TRIAL_EVENTS;
        left > 0 && schedule.nextAnchorMicros() != RadioSchedule.NEVER;
        left--) {
      RadioSchedule.Turn<Integer> turn = schedule.next();
      PeripheralInfo peripheral = peripherals.get(turn.link());
      if (turn.anchorMicros() > dueMicros[turn.link()]) {
        skipped.set(turn.link());
      }
      dueMicros[turn.link()] = turn.anchorMicros() + Durations.micros(peripheral.link().interval());
      if (dueMicros[turn.link()] > Durations.micros(peripheral.start().plus(peripheral.length()))) {
        schedule.cancel(turn.link());
      }
    }
    return skipped.stream().mapToObj(i -> peripherals.get(i).name()).toList();
  }
}
