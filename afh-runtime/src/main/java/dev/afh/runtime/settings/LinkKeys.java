package dev.afh.runtime.settings;

import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.RecordBinder;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.SettingNames;
import dev.afh.io.settings.Values;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of the {@code link} section: those of every link, and those of the packet model. */
public final class LinkKeys {
  public static final String MODEL = "model";

  /** Any of these chooses the packet model. */
  public static final List<String> PACKET =
      List.of(
          "phy",
          "payload_bytes",
          "send_every",
          "queue_packets",
          "sender",
          "max_packets_per_event",
          "event_length",
          "peripheral_latency",
          "policy_samples",
          "measured_phy",
          "measured_payload_bytes",
          "assumed_burst");

  /** The component of {@link LinkSettings} that is no key, as its own components are. */
  private static final String NESTED = "packets";

  private static final List<String> COMMON =
      RecordBinder.keys(LinkSettings.class).stream().filter(key -> !key.equals(NESTED)).toList();

  public static final List<String> ALL =
      Stream.of(COMMON, List.of(MODEL), PACKET).flatMap(List::stream).toList();

  private static final String EVENT_MODEL = "event";
  public static final String PACKET_MODEL = "packet";
  private static final int MAX_QUEUE_PACKETS = 100_000;
  private static final int MAX_PACKETS_PER_EVENT = 16_383;
  private static final int MAX_PERIPHERAL_LATENCY = 499;
  private static final Duration SHORTEST = Durations.ofMicros(1);

  private LinkKeys() {}

  /** The default link with these keys. */
  public static LinkSettings read(Mapping keys) {
    return override(LinkSettings.DEFAULTS, keys);
  }

  /**
   * The one-packet link of these keys. Those of the packet model are checked each by itself, as
   * whether they fit into the interval may depend on a recording.
   */
  public static LinkSettings readCommon(Mapping keys) {
    keys.allowing(ALL);
    LinkSettings common =
        RecordBinder.override(
            LinkSettings.DEFAULTS, new Mapping(keys.name(), keys.place(), entries(keys, COMMON)));
    packets(PacketSettings.DEFAULTS, keys);
    return common;
  }

  public static LinkSettings override(LinkSettings base, Mapping keys) {
    keys.allowing(ALL);
    LinkSettings common =
        RecordBinder.override(
            base.withPackets(Optional.empty()),
            new Mapping(keys.name(), keys.place(), entries(keys, COMMON)));
    List<Node> packetKeys = entries(keys, PACKET);
    if (!packetKeys.isEmpty()) {
      refuseEventModel(keys, packetKeys.get(0).name());
    } else if (!isModel(keys, PACKET_MODEL) && base.packets().isEmpty()) {
      return common;
    }
    PacketSettings packets = packets(base.packets().orElse(PacketSettings.DEFAULTS), keys);
    // What does not fit is the doing of several keys, so the error names the last of them.
    List<Node> suspects =
        entries(
            keys,
            List.of(
                "interval",
                "supervision_timeout",
                "phy",
                "payload_bytes",
                "event_length",
                "peripheral_latency"));
    Place place = suspects.isEmpty() ? keys.place() : suspects.get(suspects.size() - 1).place();
    return place.checked(() -> common.withPackets(Optional.of(packets)));
  }

  /** Refuses {@code model: event} beside something that needs the packet model. */
  public static void refuseEventModel(Mapping keys, String needsPackets) {
    if (isModel(keys, EVENT_MODEL)) {
      throw keys.require(MODEL)
          .place()
          .error(needsPackets + " needs the packet model, but model is 'event'; leave model out");
    }
  }

  /** Refuses the keys that choose or describe a model, as {@code KEY reason}. */
  public static void refuseModelKeys(Mapping keys, String reason) {
    for (Node entry : keys.entries()) {
      if (entry.name().equals(MODEL) || PACKET.contains(entry.name())) {
        throw entry.place().error(entry.name() + " " + reason);
      }
    }
  }

  /**
   * The values by key, for showing and storing. The one-packet link has only the keys that it had
   * in release 0.1.0, so that its results and journals stay the same.
   */
  public static Map<String, @Nullable Object> values(LinkSettings link) {
    Map<String, @Nullable Object> values = Setting.valuesOf(link.withPackets(Optional.empty()));
    values.remove(NESTED);
    link.packets().ifPresent(packets -> putPackets(values, packets));
    return values;
  }

  private static void putPackets(Map<String, @Nullable Object> values, PacketSettings packets) {
    values.put(MODEL, PACKET_MODEL);
    values.put("phy", packets.phy().key());
    values.put("payload_bytes", packets.payloadBytes());
    packets.sendEvery().ifPresent(every -> values.put("send_every", Durations.format(every)));
    values.put("queue_packets", packets.queuePackets());
    values.put("sender", SettingNames.of(packets.sender()));
    packets.maxPacketsPerEvent().ifPresent(most -> values.put("max_packets_per_event", most));
    packets.eventLength().ifPresent(length -> values.put("event_length", Durations.format(length)));
    values.put("peripheral_latency", packets.peripheralLatency());
    values.put("policy_samples", SettingNames.of(packets.policySamples()));
    LossScaling scaling = packets.scaling();
    scaling.measuredPhy().ifPresent(phy -> values.put("measured_phy", phy.key()));
    scaling.measuredPayloadBytes().ifPresent(bytes -> values.put("measured_payload_bytes", bytes));
    values.put("assumed_burst", Durations.format(scaling.assumedBurst()));
  }

  private static PacketSettings packets(PacketSettings base, Mapping keys) {
    return new PacketSettings(
        keys.find("phy").map(LinkKeys::phy).orElse(base.phy()),
        integer(keys, "payload_bytes", 0, Phy.MAX_PAYLOAD_BYTES).orElse(base.payloadBytes()),
        duration(keys, "send_every", Duration.ZERO, Duration.ofDays(1)).or(base::sendEvery),
        integer(keys, "queue_packets", 1, MAX_QUEUE_PACKETS).orElse(base.queuePackets()),
        choice(keys, "sender", PacketSettings.Role.values()).orElse(base.sender()),
        integer(keys, "max_packets_per_event", 1, MAX_PACKETS_PER_EVENT)
            .or(base::maxPacketsPerEvent),
        duration(keys, "event_length", SHORTEST, LinkSettings.MAX_INTERVAL).or(base::eventLength),
        integer(keys, "peripheral_latency", 0, MAX_PERIPHERAL_LATENCY)
            .orElse(base.peripheralLatency()),
        choice(keys, "policy_samples", PacketSettings.Samples.values())
            .orElse(base.policySamples()),
        new LossScaling(
            keys.find("measured_phy").map(LinkKeys::phy).or(base.scaling()::measuredPhy),
            integer(keys, "measured_payload_bytes", 0, Phy.MAX_PAYLOAD_BYTES)
                .or(base.scaling()::measuredPayloadBytes),
            duration(keys, "assumed_burst", SHORTEST, Duration.ofSeconds(10))
                .orElse(base.scaling().assumedBurst())));
  }

  private static boolean isModel(Mapping keys, String model) {
    return keys.find(MODEL)
        .map(node -> Values.oneOf(node, MODEL, List.of(EVENT_MODEL, PACKET_MODEL)).equals(model))
        .orElse(false);
  }

  private static List<Node> entries(Mapping keys, List<String> names) {
    return keys.entries().stream().filter(entry -> names.contains(entry.name())).toList();
  }

  private static Phy phy(Node node) {
    List<String> names = Arrays.stream(Phy.values()).map(Phy::key).toList();
    return Phy.named(Values.text(node))
        .orElseThrow(() -> node.place().error(Text.unknown(node.name(), Values.text(node), names)));
  }

  private static Optional<Integer> integer(Mapping keys, String key, int min, int max) {
    return keys.find(key).map(node -> Values.integer(node, min, max));
  }

  private static Optional<Duration> duration(Mapping keys, String key, Duration min, Duration max) {
    return keys.find(key).map(node -> Values.duration(node, min, max));
  }

  private static <T> Optional<T> choice(Mapping keys, String key, T[] constants) {
    return keys.find(key).map(node -> Values.choice(node, constants));
  }
}
