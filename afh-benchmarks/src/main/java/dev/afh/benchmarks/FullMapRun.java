package dev.afh.benchmarks;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import dev.afh.api.ChannelMap;
import dev.afh.api.ConnectionEvent;
import dev.afh.api.Durations;
import dev.afh.link.LinkEvent;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.settings.WifiChannels;
import dev.afh.runtime.simulation.packet.Outcome;
import dev.afh.runtime.simulation.packet.PacketLink;
import dev.afh.runtime.source.scenario.Scenario;
import java.time.Duration;
import java.util.List;

/** The packet link without a policy, counted as the controller's tables count it. */
final class FullMapRun {
  private static final Duration LENGTH = Duration.ofMinutes(10);
  private static final int IN_BAND_MHZ = 7;

  private final Multiset<Outcome> inBandFirstTries = EnumMultiset.create(Outcome.class);
  private final LinkSettings settings;
  private long events;
  private long transmitted;
  private long acknowledged;
  private long drops;

  FullMapRun(LinkSettings settings, Scenario scenario, List<Integer> wifiChannels) {
    this.settings = settings;
    PacketLink link = new PacketLink(settings, scenario.open(1), 1);
    link.start(
        event -> {
          drops += event.drop().isPresent() ? 1 : 0;
          if (event instanceof LinkEvent.Report report) {
            count(report.event(), link.firstTry(), wifiChannels);
          }
        });
    for (long left = LENGTH.dividedBy(settings.interval()); left > 0; left--) {
      link.step();
    }
  }

  private void count(ConnectionEvent event, Outcome firstTry, List<Integer> wifiChannels) {
    events++;
    transmitted += event.transmitted();
    acknowledged += event.acknowledged();
    int mhz = ChannelMap.frequencyMhz(event.channel());
    if (wifiChannels.stream()
        .anyMatch(wifi -> Math.abs(WifiChannels.centerMhz(wifi) - mhz) <= IN_BAND_MHZ)) {
      inBandFirstTries.add(firstTry);
    }
  }

  double pdr() {
    return (double) acknowledged / transmitted;
  }

  double goodputKbps() {
    int bits = Byte.SIZE * settings.packets().orElseThrow().payloadBytes();
    return 1000.0 * acknowledged * bits / (events * Durations.micros(settings.interval()));
  }

  double inBandFirstLoss() {
    return (double) inBandLost() / inBandFirstTries.size();
  }

  /** Of the first tries that were lost under Wi-Fi. */
  double inBandShare(Outcome outcome) {
    return (double) inBandFirstTries.count(outcome) / inBandLost();
  }

  double dropsPerThousandEvents() {
    return 1000.0 * drops / events;
  }

  private int inBandLost() {
    return inBandFirstTries.size() - inBandFirstTries.count(Outcome.ACKNOWLEDGED);
  }
}
