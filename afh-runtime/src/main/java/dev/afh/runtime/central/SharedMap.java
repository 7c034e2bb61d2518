package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import dev.afh.link.Floor;
import java.util.List;

/** Makes one map of those that several connections want. */
final class SharedMap {
  private SharedMap() {}

  /** The channels that all want. Up to the floor, those that most want are added. */
  static ChannelMap of(List<Peer> peers, ChannelMap allowed, Floor floor, ChannelMap sent) {
    ChannelMap map = allowed;
    for (Peer peer : peers) {
      map = map.intersection(peer.wanted());
    }
    if (map.size() >= floor.channels()) {
      return map;
    }
    // Element n has the channels that at least n peers want.
    long[] wantedBy = new long[peers.size() + 1];
    wantedBy[0] = allowed.bits();
    for (Peer peer : peers) {
      for (int votes = peers.size(); votes > 0; votes--) {
        wantedBy[votes] |= wantedBy[votes - 1] & peer.wanted().bits();
      }
    }
    for (int votes = peers.size() - 1; votes > 0; votes--) {
      map = floor.fill(map, new ChannelMap(wantedBy[votes]), sent);
    }
    return map;
  }
}
