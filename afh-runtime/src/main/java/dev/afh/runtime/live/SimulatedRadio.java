package dev.afh.runtime.live;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.emulator.PacketQueue;
import dev.afh.firmware.emulator.Radio;
import dev.afh.link.SimulatedLink;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.DelayedAir;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.simulation.model.Links;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The virtual board's radio. Its first connection is the simulated link of a comparison with that
 * seed.
 */
public final class SimulatedRadio implements Radio {

  private final Air air;
  private final Optional<PacketSettings> packets;
  private final long seed;
  private long connections;

  /** With empty {@code packets}, its links have the one-packet model. */
  public SimulatedRadio(Environment environment, Optional<PacketSettings> packets, long seed) {

    air = environment.open(seed);
    this.packets = packets;
    this.seed = seed;
  }

  /** The link at an interval. The board does its own supervision, with the host's timeout. */
  private static LinkSettings link(
      Duration interval, ChannelMap map, Optional<PacketSettings> packets) {
    LinkSettings defaults = LinkSettings.DEFAULTS;
    return new LinkSettings(
        interval,
        defaults.channelSelection(),
        ChannelMap.MIN_CHANNELS,
        defaults.updateNotice(),
        Duration.ZERO,
        Duration.ofSeconds(32),
        ChannelMap.ALL.minus(map),
        List.of(),
        defaults.surveyInterval(),
        packets);
  }

  @Override
  public SimulatedLink connect(long startMicros, Duration interval, ChannelMap map) {
    long ownSeed = seed + (connections++ << Integer.SIZE);
    return Links.open(link(interval, map, packets), new DelayedAir(air, startMicros), ownSeed);
  }

  @Override
  public Optional<String> whyNot(Duration interval) {
    try {
      link(interval, ChannelMap.ALL, packets);
      return packets
          .filter(settings -> longestExchangeMicros(settings) > Durations.micros(interval))
          .map(
              settings ->
                  "the hosts' data does not fit into the interval beside link.payload_bytes");
    } catch (IllegalArgumentException e) {
      return Optional.ofNullable(e.getMessage());
    }
  }

  @Override
  public EnergySurvey survey(long timeMicros) {
    return air.survey(timeMicros);
  }

  private static long longestExchangeMicros(PacketSettings settings) {
    return settings
        .phy()
        .exchangeMicros(
            Math.max(settings.payloadBytes(), PacketQueue.MAX_BYTES), PacketQueue.MAX_BYTES);
  }
}
