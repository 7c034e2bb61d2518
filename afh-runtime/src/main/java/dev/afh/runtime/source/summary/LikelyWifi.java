package dev.afh.runtime.source.summary;

import com.google.common.primitives.Doubles;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.runtime.result.RecordingResult.Span;
import dev.afh.runtime.result.RecordingResult.Wifi;
import dev.afh.runtime.settings.WifiChannels;
import dev.afh.runtime.source.replay.fit.LossFit;
import dev.afh.runtime.source.replay.fit.Stretch;
import dev.afh.runtime.source.replay.fit.TryCounts;
import dev.afh.traces.Outcomes;
import dev.afh.traces.Recording;
import dev.afh.traces.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds the Wi-Fi channels that fit a band of loss, and when that band was there. */
final class LikelyWifi {
  private static final double MIN_EXCESS_LOSS = 0.02;
  private static final int MIN_WIDTH_MHZ = 12;
  private static final int WIFI_WIDTH_MHZ = 20;
  private static final int NEIGHBOURS = 3;

  /** A band rests on at least so many lost packets, on at least half of its channels. */
  private static final int MIN_LOSSES = 8;

  /** A time is named only if the band lost so many packets in it. */
  private static final int MIN_SPAN_LOSSES = 4;

  /** A pause that is shorter than this does not end a span. */
  private static final long MAX_PAUSE_MICROS = 2_000_000;

  /** A time in the recording, and the first tries that were lost under the Wi-Fi channel in it. */
  private record Spell(long fromMicros, long untilMicros, int losses) {}

  private LikelyWifi() {}

  /** By ascending channel. */
  static List<Wifi> of(LossFit fit, Recording recording) {
    Timeline timeline = recording.timeline();
    Map<Integer, List<Spell>> found = new TreeMap<>();
    Map<TryCounts, List<Integer>> byState = new HashMap<>();
    for (Stretch stretch : fit.stretches()) {
      long from = timeline.timeMicros(stretch.fromRow());
      long until = timeline.timeMicros(stretch.toRow() - 1) + Durations.micros(timeline.interval());
      for (int channel :
          byState.computeIfAbsent(stretch.evidence(), unused -> channelsIn(stretch))) {
        List<Spell> times = found.computeIfAbsent(channel, unused -> new ArrayList<>());
        int lost = losses(recording.outcomes(), stretch, WifiChannels.overlap(channel));
        Spell spell = new Spell(from, until, lost);
        if (!times.isEmpty() && from - times.get(times.size() - 1).untilMicros < MAX_PAUSE_MICROS) {
          Spell before = times.remove(times.size() - 1);
          spell = new Spell(before.fromMicros, until, before.losses + lost);
        }
        times.add(spell);
      }
    }
    return found.entrySet().stream()
        .map(entry -> new Wifi(entry.getKey(), named(entry.getValue())))
        .filter(wifi -> !wifi.times().isEmpty())
        .toList();
  }

  private static List<Span> named(List<Spell> spells) {
    return spells.stream()
        .filter(spell -> spell.losses >= MIN_SPAN_LOSSES)
        .map(spell -> new Span(spell.fromMicros, spell.untilMicros))
        .toList();
  }

  private static int losses(Outcomes outcomes, Stretch stretch, ChannelMap band) {
    int losses = 0;
    for (int row = stretch.fromRow(); row < stretch.toRow(); row++) {
      boolean isLost = !outcomes.isFirstAcknowledged(row) && outcomes.hasFirstTry(row);
      losses += isLost && band.contains(outcomes.channel(row)) ? 1 : 0;
    }
    return losses;
  }

  private static List<Integer> channelsIn(Stretch stretch) {
    List<Integer> wifiChannels = new ArrayList<>();
    int[] lossy = lossyChannels(stretch.losses().toArray());
    for (int first = 0, last = 0; first < lossy.length; first = ++last) {
      // One quiet channel inside a band is chance.
      while (last + 1 < lossy.length && lossy[last + 1] - lossy[last] <= 2) {
        last++;
      }
      double lowMhz = ChannelMap.frequencyMhz(lossy[first]) - 1;
      double widthMhz = ChannelMap.frequencyMhz(lossy[last]) + 1 - lowMhz;
      boolean isBand =
          widthMhz >= MIN_WIDTH_MHZ
              && (last - first + 1) * 3 >= widthMhz
              && isMeasured(lossy[first], lossy[last], stretch.evidence());
      long count = isBand ? Math.round(widthMhz / WIFI_WIDTH_MHZ) : 0;
      for (int i = 0; i < count; i++) {
        wifiChannels.add(nearestWifiChannel(lowMhz + widthMhz * (i + 0.5) / count));
      }
    }
    return wifiChannels;
  }

  /** A band's edge is where its loss has fallen to half. */
  private static int[] lossyChannels(double[] losses) {
    double quiet = Arrays.stream(losses).sorted().toArray()[losses.length / 8];
    IntStream.Builder lossy = IntStream.builder();
    for (int channel = 0; channel < losses.length; channel++) {
      int end = Math.min(losses.length, channel + NEIGHBOURS + 1);
      double worst =
          Doubles.max(Arrays.copyOfRange(losses, Math.max(0, channel - NEIGHBOURS), end));
      if (losses[channel] - quiet > Math.max(MIN_EXCESS_LOSS, (worst - quiet) / 2)) {
        lossy.add(channel);
      }
    }
    return lossy.build().toArray();
  }

  private static boolean isMeasured(int first, int last, TryCounts counts) {
    int[] losses =
        IntStream.rangeClosed(first, last).map(counts::losses).filter(lost -> lost > 0).toArray();
    return Arrays.stream(losses).sum() >= MIN_LOSSES && 2 * losses.length > last - first;
  }

  private static int nearestWifiChannel(double centerMhz) {
    return IntStream.rangeClosed(WifiChannels.FIRST, WifiChannels.LAST)
        .boxed()
        .min(Comparator.comparingDouble(wifi -> Math.abs(WifiChannels.centerMhz(wifi) - centerMhz)))
        .orElseThrow();
  }
}
