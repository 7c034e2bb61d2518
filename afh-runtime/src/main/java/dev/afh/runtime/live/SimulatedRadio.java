package dev.afh.runtime.live;

import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.api.EnergySurvey;
import dev.afh.firmware.emulator.PacketQueue;
import dev.afh.firmware.emulator.Radio;
import dev.afh.firmware.nordic.Nordic;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.RecordBinder;
import dev.afh.link.ConnectionTiming;
import dev.afh.link.SimulatedLink;
import dev.afh.runtime.result.PeripheralInfo;
import dev.afh.runtime.settings.Bookings;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.PacketSettings;
import dev.afh.runtime.simulation.Air;
import dev.afh.runtime.simulation.DelayedAir;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.simulation.model.Links;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The virtual board's radio. Its peripherals are all alike and never in each other's way, or else
 * they are an experiment's, and share it. Among the first kind, the first connection is the
 * simulated link of a comparison with that seed.
 */
public final class SimulatedRadio implements Radio {
  private static final Place BOARD = Place.named("the virtual board");

  private final Air surveyed;
  private final IntFunction<Peripheral> peripherals;
  private final long seed;
  private long connections;

  private record Peripheral(Air air, Optional<PacketSettings> packets, boolean isBooked) {}

  /** For peripherals that are alike. With empty {@code packets}, they have the one-packet model. */
  public SimulatedRadio(Environment environment, Optional<PacketSettings> packets, long seed) {
    surveyed = environment.open(seed);
    Peripheral each = new Peripheral(surveyed, packets.map(SimulatedRadio::awake), false);
    peripherals = unused -> each;
    this.seed = seed;
  }

  /** For peripherals that share the radio, and each hear their own environment. */
  public SimulatedRadio(
      Environment environment, List<PeripheralInfo> several, List<Environment> heard, long seed) {
    surveyed = environment.open(seed);
    List<Air> airs = Environment.openEach(heard, seed);
    List<Peripheral> all = new ArrayList<>();
    for (LinkSettings link : placed(several)) {
      all.add(new Peripheral(airs.get(all.size()), link.packets(), true));
    }
    peripherals = all::get;
    this.seed = seed;
  }

  /**
   * The shortest interval that HCI can ask for, at which neither the board nor its host is short of
   * time for these.
   */
  public static Duration intervalThatHolds(List<PeripheralInfo> several) {
    long micros = Durations.micros(Nordic.LEAST_EVENT_LENGTH) * several.size();
    for (LinkSettings link : placed(several)) {
      micros = Math.max(micros, Bookings.offsetMicros(link) + Bookings.reservedMicros(link));
    }
    long unit = ConnectionTiming.INTERVAL_UNIT_MICROS;
    return Durations.ofMicros(
        Math.min(ConnectionTiming.MAX_INTERVAL_MICROS, (micros + unit - 1) / unit * unit));
  }

  /** The host has yet to choose their intervals, so they are placed within the longest. */
  private static List<LinkSettings> placed(List<PeripheralInfo> several) {
    return Bookings.place(
        several.stream()
            .map(
                each ->
                    link(
                        LinkSettings.MAX_INTERVAL,
                        ChannelMap.ALL,
                        each.link().packets().map(SimulatedRadio::awake)))
            .toList());
  }

  private static PacketSettings awake(PacketSettings packets) {
    return RecordBinder.override(
        packets,
        Mapping.empty("link", BOARD).with(new Node.Scalar("peripheral_latency", BOARD, "0")));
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
        defaults.rememberFor(),
        packets);
  }

  @Override
  public SimulatedLink connect(
      int peripheral, long startMicros, Duration interval, ChannelMap map) {
    Peripheral own = peripherals.apply(peripheral);
    long ownSeed = seed + (connections++ << Integer.SIZE);
    return Links.open(
        link(interval, map, own.packets), new DelayedAir(own.air, startMicros), ownSeed);
  }

  @Override
  public Optional<Booking> booking(int peripheral, Duration interval) {
    Peripheral own = peripherals.apply(peripheral);
    LinkSettings link = link(interval, ChannelMap.ALL, own.packets);
    return own.isBooked
        ? Optional.of(new Booking(Bookings.offsetMicros(link), Bookings.reservedMicros(link)))
        : Optional.empty();
  }

  @Override
  public Optional<String> whyNot(int peripheral, Duration interval) {
    Optional<PacketSettings> packets = peripherals.apply(peripheral).packets;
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
    return surveyed.survey(timeMicros);
  }

  private static long longestExchangeMicros(PacketSettings settings) {
    return settings
        .phy()
        .exchangeMicros(
            Math.max(settings.payloadBytes(), PacketQueue.MAX_BYTES), PacketQueue.MAX_BYTES);
  }
}
