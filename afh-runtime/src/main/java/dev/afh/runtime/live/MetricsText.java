package dev.afh.runtime.live;

import com.google.common.collect.ImmutableMap;
import dev.afh.api.ChannelMap;
import dev.afh.firmware.host.LivePort;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Spells how a live run stands in Prometheus's text format, version 0.0.4. */
final class MetricsText {
  private static final String COUNTER = "counter";
  private static final String GAUGE = "gauge";

  private final StringBuilder text = new StringBuilder();
  private String name = "";

  private MetricsText() {}

  static String of(
      LiveSettings settings, LivePort port, LiveStatus status, List<LivePeer.Counts> peers) {
    MetricsText metrics = new MetricsText();
    metrics.addRun(settings, port, status);
    metrics.addMaps(status);
    metrics.addPeers(peers);
    return metrics.text.toString();
  }

  private void addRun(LiveSettings settings, LivePort port, LiveStatus status) {
    start(
        "controller_up",
        GAUGE,
        "Whether the controller is there, and not known to be out of order.");
    sample(flag(port.hasController()));
    start("host_connected", GAUGE, "Whether a host uses the controller.");
    sample(flag(port.hasHost()));
    start("policy_failed", GAUGE, "Whether the policy has thrown or hung.");
    sample(flag(status.hasPolicyFailed()), "policy", settings.policy().label());
    start(
        "reports_dropped_total", COUNTER, "Reports and surveys that the policy was too slow for.");
    sample(status.dropped());
    start("packets_sent_total", COUNTER, "Packets sent to all peers, retries included.");
    sample(status.transmitted());
    start("packets_acknowledged_total", COUNTER, "Packets that any peer acknowledged.");
    sample(status.acknowledged());
  }

  private void addMaps(LiveStatus status) {
    String which =
        " Sent is the policy's, before a host's own classification. Active is the controller's, in the latest event.";
    Map<String, ChannelMap> maps =
        ImmutableMap.of("sent", status.sent(), "active", status.active());
    start("map_updates_total", COUNTER, "Maps that the controller took while a link was up.");
    sample(status.updates());
    start("map_channels", GAUGE, "Channels in the map." + which);
    maps.forEach((kind, map) -> sample(map.size(), "map", kind));
    start("map_channel_used", GAUGE, "Whether the channel is in the map." + which);
    maps.forEach(
        (kind, map) -> {
          for (int channel = 0; channel < ChannelMap.CHANNEL_COUNT; channel++) {
            sample(flag(map.contains(channel)), "map", kind, "channel", Integer.toString(channel));
          }
        });
  }

  private void addPeers(List<LivePeer.Counts> peers) {
    start("peer_connected", GAUGE, "Whether the peer is connected.");
    peers.forEach(peer -> sample(flag(peer.isConnected()), "peer", peer.name()));
    start("peer_connections_total", COUNTER, "Connections to the peer.");
    peers.forEach(peer -> sample(peer.connections(), "peer", peer.name()));
    start("peer_drops_total", COUNTER, "Links lost to a supervision timeout or a passed instant.");
    peers.forEach(peer -> sample(peer.drops(), "peer", peer.name()));
    start("peer_packets_sent_total", COUNTER, "Packets sent to the peer, retries included.");
    peers.forEach(peer -> sample(peer.transmitted(), "peer", peer.name()));
    start("peer_packets_acknowledged_total", COUNTER, "Packets that the peer acknowledged.");
    peers.forEach(peer -> sample(peer.acknowledged(), "peer", peer.name()));
    start(
        "peer_pdr_ratio", GAUGE, "Acknowledged over sent packets, since the peer first connected.");
    peers.stream()
        .filter(peer -> peer.transmitted() > 0)
        .forEach(
            peer -> sample((double) peer.acknowledged() / peer.transmitted(), "peer", peer.name()));
  }

  private void start(String metric, String type, String help) {
    name = "afh_" + metric;
    text.append("# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n");
  }

  /** {@code labels} are names and values in turn. */
  private void sample(Number value, String... labels) {
    StringJoiner joined = new StringJoiner(",", "{", "}").setEmptyValue("");
    for (int i = 0; i < labels.length; i += 2) {
      String escaped =
          labels[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
      joined.add(labels[i] + "=\"" + escaped + "\"");
    }
    text.append(name).append(joined).append(' ').append(value).append('\n');
  }

  private static int flag(boolean isSet) {
    return isSet ? 1 : 0;
  }
}
