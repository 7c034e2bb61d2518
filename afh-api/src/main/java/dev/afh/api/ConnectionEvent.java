package dev.afh.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * What the central saw in one connection event. An event whose report went missing is not passed
 * on: it shows as a jump in time, and is no loss.
 *
 * @param channel the data channel index, 0 to 36
 * @param timeMicros link time: the unwrapped event counter times the connection interval
 * @param transmitted the packets that the central sent; 0 if the event tells nothing
 * @param acknowledged how many of them the peripheral acknowledged
 * @param activeMap the map that the link was hopping on
 * @param crcErrors the packets received corrupt, where the link knows
 * @param rxTimeout whether an expected packet never came, where the link knows
 * @param rssiDbm the received signal strength, where the link knows
 */
public record ConnectionEvent(
    int channel,
    long timeMicros,
    int transmitted,
    int acknowledged,
    ChannelMap activeMap,
    OptionalInt crcErrors,
    Optional<Boolean> rxTimeout,
    OptionalInt rssiDbm) {

  /** Refuses an event that no link can have seen. */
  public ConnectionEvent {
    ChannelMap.checkChannel(channel);
    Require.between("acknowledged", acknowledged, 0, transmitted);
    requireNonNull(activeMap, "activeMap");
    requireNonNull(crcErrors, "crcErrors");
    requireNonNull(rxTimeout, "rxTimeout");
    requireNonNull(rssiDbm, "rssiDbm");
  }

  /** An event on a link that knows only what was acknowledged. */
  public ConnectionEvent(
      int channel, long timeMicros, int transmitted, int acknowledged, ChannelMap activeMap) {
    this(
        channel,
        timeMicros,
        transmitted,
        acknowledged,
        activeMap,
        OptionalInt.empty(),
        Optional.empty(),
        OptionalInt.empty());
  }

  /** The packets that were sent and not acknowledged. */
  public int lost() {
    return transmitted - acknowledged;
  }
}
