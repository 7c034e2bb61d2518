package dev.afh.runtime.settings;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.LinkContext;
import dev.afh.api.Require;
import dev.afh.io.settings.Within;
import dev.afh.link.ConnectionParameters;
import dev.afh.link.ConnectionTiming;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The {@code link} section of an experiment, which {@link LinkKeys} reads and spells.
 *
 * @param channelSelection Channel Selection Algorithm #1 or #2
 * @param updateNotice the events between first sending a map and its instant
 * @param surveyInterval between energy surveys, for a policy that needs them
 * @param rememberFor how long what was learned outlives a hang-up; empty where it is not given, so
 *     that stored runs are described as they were
 * @param packets empty for the one-packet model
 */
public record LinkSettings(
    Duration interval,
    int channelSelection,
    int minChannels,
    int updateNotice,
    Duration minUpdateSpacing,
    Duration supervisionTimeout,
    ChannelMap blockedChannels,
    List<Integer> blockedWifiChannels,
    Duration surveyInterval,
    @Within(min = "0s", max = "1d") Optional<Duration> rememberFor,
    Optional<PacketSettings> packets) {

  public static final Duration MIN_INTERVAL =
      Durations.ofMicros(ConnectionTiming.MIN_INTERVAL_MICROS);
  public static final Duration MIN_CLASSIC_INTERVAL =
      Durations.ofMicros(ConnectionTiming.MIN_CLASSIC_INTERVAL_MICROS);
  public static final Duration MAX_INTERVAL =
      Durations.ofMicros(ConnectionTiming.MAX_INTERVAL_MICROS);

  public static final LinkSettings DEFAULTS =
      new LinkSettings(
          Duration.ofMillis(20),
          2,
          6,
          6,
          Duration.ZERO,
          Duration.ofSeconds(4),
          ChannelMap.NONE,
          List.of(),
          Duration.ofSeconds(1),
          Optional.empty(),
          Optional.empty());

  private static final Duration USUAL_RETENTION = Duration.ofMinutes(5);

  /** Holds the settings to the limits of the Bluetooth specification. */
  public LinkSettings {
    blockedWifiChannels = List.copyOf(blockedWifiChannels);
    Require.between("interval", interval, MIN_INTERVAL, MAX_INTERVAL);
    if (Durations.micros(interval) % ConnectionTiming.FINE_INTERVAL_UNIT_MICROS != 0) {
      throw new IllegalArgumentException(
          "interval must be a multiple of 125us, such as "
              + Durations.format(
                  ConnectionTiming.nearestFineInterval((double) Durations.micros(interval)))
              + ", not "
              + Durations.format(interval));
    }
    Require.between("channel_selection", channelSelection, 1, 2);
    Require.between("min_channels", minChannels, ChannelMap.MIN_CHANNELS, ChannelMap.CHANNEL_COUNT);
    Require.between("update_notice", updateNotice, 1, Short.MAX_VALUE);
    Require.between("min_update_spacing", minUpdateSpacing, Duration.ZERO, Duration.ofDays(1));
    Require.between(
        "supervision_timeout", supervisionTimeout, Duration.ofMillis(100), Duration.ofSeconds(32));
    if (supervisionTimeout.compareTo(interval.multipliedBy(2)) <= 0) {
      throw new IllegalArgumentException(
          "supervision_timeout ("
              + Durations.format(supervisionTimeout)
              + ") must be more than twice the interval ("
              + Durations.format(interval)
              + "); raise link.supervision_timeout");
    }
    Require.between("survey_interval", surveyInterval, Duration.ofMillis(3), Duration.ofSeconds(4));
    for (int wifiChannel : blockedWifiChannels) {
      Require.between("blocked_wifi_channels", wifiChannel, WifiChannels.FIRST, WifiChannels.LAST);
    }
    int left = allowed(blockedChannels, blockedWifiChannels).size();
    if (left < minChannels) {
      throw new IllegalArgumentException(
          "the blocked channels leave "
              + left
              + ", and min_channels is "
              + minChannels
              + "; block fewer, or lower min_channels (2 at least)");
    }
    packets.ifPresent(given -> given.checkAgainst(interval, supervisionTimeout));
  }

  /** The operator's mask: every channel that is not blocked. */
  public ChannelMap allowedChannels() {
    return allowed(blockedChannels, blockedWifiChannels);
  }

  /** {@link #rememberFor}, or its default. */
  public Duration retention() {
    return rememberFor.orElse(USUAL_RETENTION);
  }

  public LinkSettings withInterval(Duration newInterval) {
    return with(newInterval, packets);
  }

  public LinkSettings withPackets(Optional<PacketSettings> newPackets) {
    return with(interval, newPackets);
  }

  private LinkSettings with(Duration newInterval, Optional<PacketSettings> newPackets) {
    return new LinkSettings(
        newInterval,
        channelSelection,
        minChannels,
        updateNotice,
        minUpdateSpacing,
        supervisionTimeout,
        blockedChannels,
        blockedWifiChannels,
        surveyInterval,
        rememberFor,
        newPackets);
  }

  /** The timing of a simulated connection. */
  public ConnectionParameters parameters() {
    return new ConnectionParameters(
        interval, packets.map(PacketSettings::peripheralLatency).orElse(0));
  }

  /** What a policy is told of a connection that starts at this interval. */
  public LinkContext context(Duration firstInterval, RandomGenerator random) {
    return new LinkContext(minChannels, allowedChannels(), firstInterval, minUpdateSpacing, random);
  }

  private static ChannelMap allowed(ChannelMap blocked, List<Integer> blockedWifi) {
    return ChannelMap.ALL.minus(
        blockedWifi.stream().map(WifiChannels::overlap).reduce(blocked, ChannelMap::union));
  }
}
