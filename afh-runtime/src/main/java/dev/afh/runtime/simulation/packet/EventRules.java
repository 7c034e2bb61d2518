package dev.afh.runtime.simulation.packet;

import dev.afh.api.Durations;
import dev.afh.link.RadioSchedule;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.settings.Phy;
import dev.afh.runtime.simulation.medium.Arrival;
import dev.afh.runtime.simulation.medium.Medium;

/**
 * The rules by which each end keeps a connection event open or closes it (Vol 6, Part B, 4.5.6).
 * Where the specification leaves the central a choice, it does as Zephyr's controller does, and
 * retries a payload at once. So does the peripheral: having sent a payload, it listens for one more
 * packet, though it announced no more.
 */
final class EventRules {
  private static final int CRC_ERRORS_THAT_CLOSE = 2;

  private final Sender central;
  private final Sender peripheral;
  private final RadioCharge charge;
  private final Exchange exchange;
  private final EventTally tally = new EventTally();
  private final long longestEventMicros;
  private final int maxExchanges;

  /** The central cannot know the answer's length, so it leaves room for the longest. */
  private final int longestAnswerMicros;

  private boolean hasNewMap;

  EventRules(
      LinkSettings link, Medium medium, Sender central, Sender peripheral, RadioCharge charge) {
    PacketSettings settings = link.packets().orElseThrow();
    this.central = central;
    this.peripheral = peripheral;
    this.charge = charge;
    exchange = new Exchange(medium, central, peripheral, charge);
    longestEventMicros = Durations.micros(settings.longestEvent(link.interval()));
    maxExchanges = settings.maxPacketsPerEvent().orElse(Integer.MAX_VALUE);
    longestAnswerMicros =
        settings.phy().packetMicros(settings.dataBytes(PacketSettings.Role.PERIPHERAL));
  }

  /**
   * Runs an event, which is broken off for another link at a time after its first exchange. The
   * tally is valid until the next.
   */
  EventTally run(long anchorMicros, long breakMicros, boolean isPeripheralAwake) {
    tally.clear();
    boolean isListening = isPeripheralAwake;
    int corruptPackets = 0;
    int corruptAnswers = 0;
    long nowMicros = anchorMicros;
    Outcome outcome;
    do {
      boolean isMapUpdate = central.isMapUpdateNext();
      outcome =
          exchange.run(
              nowMicros,
              nowMicros == anchorMicros ? RadioSchedule.NEVER : breakMicros,
              isListening);
      nowMicros = exchange.endMicros();
      Arrival arrival = exchange.atPeripheral();
      tally.add(outcome, arrival);
      corruptPackets = arrival == Arrival.CORRUPT ? corruptPackets + 1 : 0;
      corruptAnswers = outcome == Outcome.CRC_ERROR ? corruptAnswers + 1 : 0;
      if (arrival == Arrival.INTACT) {
        hasNewMap = isMapUpdate;
      }
      isListening =
          switch (arrival) {
            case INTACT -> hasMoreData() || peripheral.mustRetry();
            case CORRUPT -> corruptPackets < CRC_ERRORS_THAT_CLOSE;
            case MISSED -> false;
          };
    } while (centralGoesOn(outcome, corruptAnswers)
        && nowMicros < breakMicros
        && fits(anchorMicros, nowMicros));
    if (isListening) {
      charge.timeOut();
    }
    return tally;
  }

  /**
   * Whether the last intact packet keeps the peripheral from sleeping: a map update, whose
   * acknowledgement the central has yet to confirm. After any other, Zephyr's sleeps, even if more
   * was announced.
   */
  boolean keepsPeripheralAwake() {
    return hasNewMap;
  }

  private boolean centralGoesOn(Outcome outcome, int corruptAnswers) {
    return switch (outcome) {
      case ACKNOWLEDGED, NAK -> hasMoreData() || central.mustRetry();
      case CRC_ERROR -> corruptAnswers < CRC_ERRORS_THAT_CLOSE;
      case TIMEOUT, CUT -> false;
    };
  }

  private boolean hasMoreData() {
    return central.moreData() || peripheral.moreData();
  }

  private boolean fits(long anchorMicros, long nowMicros) {
    int afterPacketMicros =
        Math.max(longestAnswerMicros, peripheral.hostMicros()) + 2 * Phy.INTER_FRAME_SPACE_MICROS;
    return tally.transmitted() < maxExchanges
        && nowMicros + central.nextMicros(nowMicros) + afterPacketMicros
            <= anchorMicros + longestEventMicros;
  }
}
