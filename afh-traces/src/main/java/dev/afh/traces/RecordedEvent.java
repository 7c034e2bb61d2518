package dev.afh.traces;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Require;
import dev.afh.io.Text;
import dev.afh.link.Reception;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A connection event as a file gives it, with a time, a counter or both.
 *
 * @param connection tells the connections of a file apart; empty text where it has one
 * @param timeMicros on the recorder's clock
 * @param counter the event counter, which may wrap
 * @param interval where the file states it
 * @param firstAcknowledged whether the first packet was acknowledged, where the file keeps the
 *     order
 */
public record RecordedEvent(
    String connection,
    OptionalLong timeMicros,
    OptionalLong counter,
    Optional<Duration> interval,
    int channel,
    int transmitted,
    int acknowledged,
    Optional<ChannelMap> map,
    Reception reception,
    Optional<Boolean> firstAcknowledged) {

  /** More packets than fit into the longest connection event. */
  public static final int MAX_PACKETS = 16_383;

  /** Checks what every format must keep to. */
  public RecordedEvent {
    Require.between("channel", channel, 0, ChannelMap.CHANNEL_COUNT - 1);
    Require.between("tx", transmitted, 0, MAX_PACKETS);
    Require.between("acked", acknowledged, 0, transmitted);
    Require.between("crc_errors", reception.crcErrors().orElse(0), 0, MAX_PACKETS);
    Require.between("rssi_dbm", reception.rssiDbm().orElse(0), -127, 126);
    if (firstAcknowledged.isPresent()
        && (firstAcknowledged.get()
            ? acknowledged == 0
            : transmitted > 0 && acknowledged == transmitted)) {
      throw new IllegalArgumentException(
          Text.format(
              "first_acked contradicts tx %d and acked %d; correct it, or leave it empty",
              transmitted, acknowledged));
    }
  }

  public RecordedEvent withFirstAcknowledged(boolean isAcknowledged) {
    return withTries(transmitted, acknowledged, Optional.of(isAcknowledged));
  }

  public RecordedEvent withTries(int sent, int acked, Optional<Boolean> first) {
    return new RecordedEvent(
        connection, timeMicros, counter, interval, channel, sent, acked, map, reception, first);
  }

  /** An event of a link that afh follows itself. An empty map is an unknown one. */
  public static RecordedEvent of(
      String connection, long counter, Duration interval, ConnectionEvent event) {
    return new RecordedEvent(
        connection,
        OptionalLong.of(event.timeMicros()),
        OptionalLong.of(counter),
        Optional.of(interval),
        event.channel(),
        event.transmitted(),
        event.acknowledged(),
        Optional.of(event.activeMap()).filter(map -> map.size() > 0),
        new Reception(event.crcErrors(), event.rxTimeout(), event.rssiDbm()),
        Optional.empty());
  }
}
