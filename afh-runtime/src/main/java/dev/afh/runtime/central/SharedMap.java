package dev.afh.runtime.central;

import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.link.Floor;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes one map of those that several connections want. A channel is left out if no link wants it,
 * or if one that is {@linkplain Standing heard} objects to it. Where that leaves too few, or a link
 * is on trial, a {@link Compromise} adds more.
 */
final class SharedMap {
  private final List<Peer> peers;
  private final ChannelMap allowed;
  private final Floor floor;
  private final MapPort port;

  /** The last answer, which holds until a wish changes or another map has been sent. */
  private @Nullable ChannelMap map;

  private long sentBits;

  /** {@code peers} is the central's own list of those that are connected. */
  SharedMap(List<Peer> peers, ChannelMap allowed, Floor floor, MapPort port) {
    this.peers = peers;
    this.allowed = allowed;
    this.floor = floor;
    this.port = port;
  }

  /** A peer has come or gone, or lost its policy. */
  void onChange() {
    map = null;
  }

  /** Hands a report to its peer, and notes what that does to its say and to the others'. */
  void onReport(Peer peer, LinkEvent.Report report) {
    Standing standing = peer.standing();
    long wantedBefore = peer.wanted().bits();
    long objectedBefore = objections(peer);
    boolean wasProven = standing.isProven();
    boolean wasOnTrial = standing.isOnTrial();
    judge(peer, report.observed());
    peer.onReport(report, port);
    peer.waivers().onWanted(peer.wanted());
    long takenBack = peer.wanted().bits() & ~wantedBefore;
    if (takenBack != 0 && standing.isHeard()) {
      for (Peer other : peers) {
        if (other.wakeMicros() > peer.wakeMicros()) {
          other.waivers().waive(takenBack & ~other.wanted().bits());
        }
      }
    }
    if (peer.wanted().bits() != wantedBefore
        || objections(peer) != objectedBefore
        || standing.isProven() != wasProven
        || standing.isOnTrial() != wasOnTrial) {
      map = null;
    }
  }

  ChannelMap wanted() {
    if (map == null || sentBits != port.sentMap().bits()) {
      sentBits = port.sentMap().bits();
      map = peers.isEmpty() ? allowed : choose();
    }
    return map;
  }

  private void judge(Peer peer, ConnectionEvent event) {
    int channel = event.channel();
    ChannelMap sent = port.sentMap();
    peer.score().addShared(!peer.wanted().contains(channel) && sent.contains(channel));
    int leastLoss = Integer.MAX_VALUE;
    if (event.lost() > 0) {
      peer.waivers().onLoss(channel, sent);
      for (Peer other : peers) {
        leastLoss = Math.min(leastLoss, other.standing().loss());
      }
    }
    if (event.transmitted() > 0) {
      peer.standing().add(channel, event.lost() > 0, peer.wanted(), sent, leastLoss);
    }
  }

  private ChannelMap choose() {
    long wantedByAny = 0;
    long objected = 0;
    long onTrial = 0;
    for (Peer peer : peers) {
      wantedByAny |= peer.wanted().bits();
      objected |= objections(peer);
      onTrial |= peer.standing().isOnTrial() ? peer.wanted().bits() : 0;
    }
    ChannelMap agreed = new ChannelMap((wantedByAny & ~objected) | onTrial);
    if (onTrial == 0 && agreed.size() >= floor.channels()) {
      return agreed;
    }
    Compromise compromise = new Compromise(allowed, floor, peers.size());
    peers.forEach(peer -> compromise.add(objections(peer), peer.standing().isProven()));
    return compromise.widen(agreed, port.sentMap());
  }

  private long objections(Peer peer) {
    return peer.standing().isHeard()
        ? allowed.bits() & ~peer.wanted().bits() & ~peer.waivers().channels()
        : 0;
  }
}
