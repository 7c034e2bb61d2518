package dev.afh.distribution;

import dev.afh.api.ChannelMap;
import dev.afh.link.LinkEvent;
import dev.afh.link.MapPort;
import dev.afh.runtime.central.Central;
import dev.afh.runtime.central.PolicyCalls;
import dev.afh.runtime.compare.Case;
import dev.afh.runtime.compare.Experiment;
import dev.afh.runtime.metrics.Metric;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.simulation.model.OnePacketLink;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Simulates peers that meet the same interference and share one paced map, as on a board. */
final class SharedMapRun implements MapPort {
  private final List<OnePacketLink> links = new ArrayList<>();

  private SharedMapRun() {}

  /** The mean over the peers and five seeds. */
  static double pdr(String scenario, String policy, int peers) {
    Experiment experiment =
        WarmAfh.read(
            "sources: [%s], policies: [%s], link: {min_update_spacing: 1s}"
                .formatted(scenario, policy));
    return IntStream.rangeClosed(1001, 1005)
        .parallel()
        .mapToDouble(seed -> new SharedMapRun().run(experiment, peers, seed))
        .average()
        .orElseThrow();
  }

  private double run(Experiment experiment, int count, long seed) {
    Case source = experiment.cases().get(0);
    LinkSettings settings = source.info().link();
    Central central =
        new Central(
            settings,
            this,
            context -> experiment.policies().get(0).configured().start(context),
            seed,
            PolicyCalls.UNWATCHED);
    for (int index = 0; index < count; index++) {
      String peer = "peer " + index;
      OnePacketLink link =
          new OnePacketLink(settings, source.environment().open(seed), seed * count + index);
      links.add(link);
      central.accept(new LinkEvent.Connected(peer, settings.parameters()));
      link.start(
          event -> {
            if (event instanceof LinkEvent.Report report) {
              central.accept(
                  new LinkEvent.Report(
                      peer, report.counter(), 0, report.interval(), report.event()));
            }
          });
    }
    for (long left = source.info().duration().dividedBy(settings.interval()); left > 0; left--) {
      links.forEach(OnePacketLink::step);
    }
    return central.peers().values().stream()
        .mapToDouble(peer -> peer.score().metrics().get(Metric.PDR))
        .average()
        .orElseThrow();
  }

  @Override
  public ChannelMap sentMap() {
    return links.get(0).sentMap();
  }

  @Override
  public boolean canUpdate() {
    return links.stream().allMatch(OnePacketLink::canUpdate);
  }

  @Override
  public void update(ChannelMap map) {
    links.forEach(link -> link.update(map));
  }
}
