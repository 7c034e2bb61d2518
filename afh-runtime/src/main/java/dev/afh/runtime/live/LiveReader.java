package dev.afh.runtime.live;

import com.google.common.collect.Sets;
import dev.afh.api.Durations;
import dev.afh.api.Measurement;
import dev.afh.firmware.hci.Address;
import dev.afh.firmware.host.Classification;
import dev.afh.firmware.host.HostSettings;
import dev.afh.firmware.transport.Port;
import dev.afh.firmware.transport.SocketListener;
import dev.afh.io.InputException;
import dev.afh.io.Warnings;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.link.ConnectionTiming;
import dev.afh.runtime.plugin.PolicyVariant;
import dev.afh.runtime.plugin.PolicyVariantReader;
import dev.afh.runtime.result.PolicyInfo;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.scenario.Scenario;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Resolves the keys of a live run, whether a file or flags gave them. */
public final class LiveReader {
  private static final String DEFAULT_POLICY = "spectrum";
  private static final String DEFAULT_LISTEN = "5285";

  private static final List<String> KEYS =
      List.of(
          "format_version",
          "port",
          "baud",
          "peers",
          "policy",
          "link",
          "duration",
          "connect_timeout",
          "record",
          "snoop",
          "rotate",
          "keep",
          "metrics",
          "seed");

  private final PolicyVariantReader policies;
  private final Warnings warnings;

  @Inject
  LiveReader(PolicyVariantReader policies, Warnings warnings) {
    this.policies = policies;
    this.warnings = warnings;
  }

  public LiveSettings read(Mapping keys) {
    keys.upToFormatVersion(1).allowing(KEYS);
    return read(keys, LiveReader::peers);
  }

  /** As {@link #read}, with {@code listen} in place of the peers. */
  public ProxyRun readProxy(Mapping keys) {
    warnOfUnused(
        keys.mapping("link"), "a proxy, whose host decides it", "interval", "supervision_timeout");
    Node listen = valueOr(keys, "listen", DEFAULT_LISTEN);
    return new ProxyRun(
        read(keys, unused -> List.of()),
        listen.place().checked(() -> SocketListener.parse(Values.text(listen))));
  }

  private LiveSettings read(Mapping keys, Function<Mapping, List<HostSettings.PeerAddress>> peers) {
    LinkSettings link = link(keys.mapping("link"));
    PolicyVariant policy = policy(valueOr(keys, "policy", DEFAULT_POLICY));
    HostSettings host =
        new HostSettings(
            port(keys),
            peers.apply(keys),
            link.interval(),
            link.supervisionTimeout(),
            keys.find("connect_timeout")
                .map(node -> Values.duration(node, Duration.ofMillis(100), Duration.ofHours(1)))
                .orElse(Duration.ofSeconds(10)),
            link.allowedChannels(),
            policy.needs(Measurement.ENERGY)
                ? Optional.of(link.surveyInterval())
                : Optional.empty(),
            link.retention());
    return new LiveSettings(
        host,
        link,
        policy,
        keys.find("duration")
            .map(node -> Values.duration(node, link.interval(), Scenario.MAX_DURATION)),
        keys.find("record").map(Values::path),
        keys.find("snoop").map(Values::path),
        Rotation.read(keys),
        keys.find("metrics")
            .map(node -> node.place().checked(() -> SocketListener.parseTcp(Values.text(node)))),
        keys.find("seed").map(Values::seed).orElse(1L));
  }

  /** The port that the keys {@code port} and {@code baud} describe. */
  public static Port port(Mapping keys) {
    Node node =
        keys.find("port")
            .orElseThrow(
                () ->
                    new InputException(
                        "no port is given; add --port with a device from 'afh ports', or tcp:HOST:PORT from 'afh emulate'"));
    int baud =
        keys.find("baud")
            .map(given -> Values.integer(given, 9600, 12_000_000))
            .orElse(Port.DEFAULT_BAUD);
    return node.place().checked(() -> new Port(Values.text(node), baud));
  }

  private LinkSettings link(Mapping keys) {
    LinkKeys.refuseModelKeys(
        keys,
        "describes a simulated link, and a board's packets are its own; leave it out, or for a"
            + " virtual board give it to 'afh emulate --set'");
    warnOfUnused(
        keys, "a board, whose controller decides it", "channel_selection", "update_notice");
    Node spacing = valueOr(keys, "min_update_spacing", Durations.format(Classification.SPACING));
    if (Values.duration(spacing).compareTo(Classification.SPACING) < 0) {
      throw spacing.mismatch("at least 1s on a board, as the Bluetooth specification requires");
    }
    LinkSettings link = LinkKeys.read(keys.with(spacing));
    if (!ConnectionTiming.isClassicInterval(Durations.micros(link.interval()))) {
      throw keys.require("interval")
          .mismatch(
              "a multiple of 1.25ms from 7.5ms up on a board, as HCI's LE Create Connection can ask for no other");
    }
    return link;
  }

  private void warnOfUnused(Mapping link, String where, String... keys) {
    for (String key : keys) {
      String warning = key + " has no effect on " + where;
      link.find(key).ifPresent(node -> warnings.warn(node.place() + ": " + warning));
    }
  }

  private static Node valueOr(Mapping keys, String key, String fallback) {
    return keys.find(key).orElse(new Node.Scalar(key, keys.place(), fallback));
  }

  private PolicyVariant policy(Node node) {
    PolicyVariant policy = policies.read(node);
    if (policy.id().equals(PolicyInfo.ORACLE_ID)) {
      throw node.place()
          .error(
              "the oracle needs the true loss rates, which no board knows; choose another policy");
    }
    policy
        .lacks(Sets.union(LiveSettings.REPORTED, Set.of(Measurement.ENERGY)))
        .ifPresent(
            lacking -> {
              throw node.place()
                  .error(
                      "policy '"
                          + policy.id()
                          + "' needs "
                          + lacking
                          + ", which a board does not report; choose another policy");
            });
    return policy;
  }

  private static List<HostSettings.PeerAddress> peers(Mapping keys) {
    Map<Address, HostSettings.PeerAddress> peers = new LinkedHashMap<>();
    for (Node node : keys.find("peers").map(Values::list).orElse(List.of())) {
      HostSettings.PeerAddress peer =
          node.place().checked(() -> HostSettings.PeerAddress.parse(Values.text(node)));
      if (peers.put(peer.address(), peer) != null) {
        throw node.place().error("the peer " + peer.address() + " is there twice; keep one");
      }
    }
    if (peers.isEmpty()) {
      throw new InputException("no peer is given; add --peer with an address from 'afh scan'");
    }
    return List.copyOf(peers.values());
  }
}
