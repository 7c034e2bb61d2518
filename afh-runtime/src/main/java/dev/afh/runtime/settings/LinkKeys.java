package dev.afh.runtime.settings;

import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.RecordBinder;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of the {@code link} section: those of every link, and those of the packet model. */
public final class LinkKeys {
  public static final String MODEL = "model";

  public static final String PACKET_MODEL = "packet";
  private static final String EVENT_MODEL = "event";

  /** The components that are no keys, as their own components are. */
  private static final Set<String> NESTED = Set.of("packets", "scaling");

  private static final List<String> COMMON = keysOf(LinkSettings.class);
  private static final List<String> TRAFFIC = keysOf(PacketSettings.class);
  private static final List<String> SCALING = keysOf(LossScaling.class);

  /** Any of these chooses the packet model. */
  public static final List<String> PACKET =
      Stream.concat(TRAFFIC.stream(), SCALING.stream()).toList();

  public static final List<String> ALL =
      Stream.of(COMMON, List.of(MODEL), PACKET).flatMap(List::stream).toList();

  /** Those that decide the one map, and so are the same for all peripherals. */
  private static final List<String> OF_CENTRAL =
      List.of(
          "min_channels",
          "min_update_spacing",
          "blocked_channels",
          "blocked_wifi_channels",
          "survey_interval",
          "remember_for");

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
    LinkSettings common = bind(LinkSettings.DEFAULTS, keys.allowing(ALL), COMMON);
    packets(PacketSettings.DEFAULTS, keys);
    return common;
  }

  public static LinkSettings override(LinkSettings base, Mapping keys) {
    LinkSettings common = bind(base.withPackets(Optional.empty()), keys.allowing(ALL), COMMON);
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
                "reserved_length",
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

  /** Refuses a key that one of several peripherals cannot have. */
  public static void checkOfPeripheral(Node key) {
    if (OF_CENTRAL.contains(key.name())) {
      throw key.place()
          .error(
              key.name()
                  + " is the central's, as all peripherals share one map; set it under the experiment's own 'link'");
    } else if (!ALL.contains(key.name())) {
      throw key.place()
          .error(
              Text.unknown(
                  "key",
                  key.name(),
                  ALL.stream().filter(name -> !OF_CENTRAL.contains(name)).toList()));
    }
  }

  /** Whether a key describes what an application or a controller decides for each connection. */
  public static boolean isOfOneConnection(String key) {
    return !OF_CENTRAL.contains(key) && !SCALING.contains(key) && !key.equals(MODEL);
  }

  /** Whether a key chooses or describes a model. */
  public static boolean isModelKey(String key) {
    return key.equals(MODEL) || PACKET.contains(key);
  }

  /** Refuses the keys that choose or describe a model, as {@code KEY reason}. */
  public static void refuseModelKeys(Mapping keys, String reason) {
    for (Node entry : keys.entries()) {
      if (isModelKey(entry.name())) {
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
    link.packets()
        .ifPresent(
            packets -> {
              values.put(MODEL, PACKET_MODEL);
              values.putAll(Setting.valuesOf(packets));
              values.putAll(Setting.valuesOf(packets.scaling()));
            });
    values.keySet().removeAll(NESTED);
    values.values().removeIf(Objects::isNull);
    return values;
  }

  private static PacketSettings packets(PacketSettings base, Mapping keys) {
    return bind(base, keys, TRAFFIC).withScaling(bind(base.scaling(), keys, SCALING));
  }

  private static <R extends Record> R bind(R base, Mapping keys, List<String> names) {
    return RecordBinder.override(
        base, new Mapping(keys.name(), keys.place(), entries(keys, names)));
  }

  private static List<String> keysOf(Class<?> type) {
    return RecordBinder.keys(type).stream().filter(key -> !NESTED.contains(key)).toList();
  }

  private static boolean isModel(Mapping keys, String model) {
    return keys.find(MODEL)
        .map(node -> Values.oneOf(node, MODEL, List.of(EVENT_MODEL, PACKET_MODEL)).equals(model))
        .orElse(false);
  }

  private static List<Node> entries(Mapping keys, List<String> names) {
    return keys.entries().stream().filter(entry -> names.contains(entry.name())).toList();
  }
}
