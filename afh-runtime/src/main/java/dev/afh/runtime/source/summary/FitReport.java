package dev.afh.runtime.source.summary;

import static java.util.stream.Collectors.joining;

import com.google.common.primitives.Ints;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.ChannelMapBytes;
import dev.afh.io.Json;
import dev.afh.io.Text;
import dev.afh.io.settings.SettingNames;
import dev.afh.runtime.result.RecordingResult.Span;
import dev.afh.runtime.result.RecordingResult.Wifi;
import dev.afh.runtime.result.ReplayFit;
import dev.afh.runtime.settings.LinkSettings;
import dev.afh.runtime.source.replay.Fitness;
import dev.afh.runtime.source.replay.Replay;
import dev.afh.runtime.source.replay.fit.TryCounts;
import dev.afh.traces.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * What {@code trace info} says from the fit that a replay uses: interference, fitness and a fixed
 * map.
 */
final class FitReport {
  private static final int MAX_LISTED_TIMES = 4;

  private final long lengthMicros;
  private final double guessedShare;
  private final List<Wifi> wifi;
  private final ChannelMap avoided;
  private final Fitness fitness;
  private final boolean hasFewSamples;
  private final boolean missesLosses;

  /** Whether the source misses losses, and shows too little to say where they are. */
  private final boolean hidesLosses;

  private final Optional<FixedMap> fixedMap;

  FitReport(Trace trace, Replay replay, LinkSettings link) {
    TryCounts counts = replay.fit().counts();

    lengthMicros = Durations.micros(trace.recording().timeline().length());
    guessedShare = replay.guessedShare();
    fitness = Fitness.of(trace, replay);
    hasFewSamples = counts.tries() < Fitness.MIN_SAMPLES;
    missesLosses = trace.notes().missesLosses();
    hidesLosses = missesLosses && !hasFewSamples && fitness.rating() == ReplayFit.Rating.POOR;
    wifi = LikelyWifi.of(replay.fit(), trace.recording());
    avoided = counts.avoided();
    fixedMap = hasFewSamples || hidesLosses ? Optional.empty() : FixedMap.best(replay.fit(), link);
  }

  void addTo(Json json) {
    json.put("likely_wifi_channels", wifi.stream().map(Wifi::channel).toList())
        .put("likely_wifi", wifi.stream().map(FitReport::json).toList())
        .put("avoided_channels", Ints.asList(avoided.channels()))
        .put("guessed_share", guessedShare)
        .put("replay_method", Replay.METHOD)
        .put("replay_fitness", SettingNames.of(fitness.rating()))
        .put("replay_caveat", fitness.caveat().isEmpty() ? null : fitness.caveat())
        .put("best_fixed_map", fixedMap.map(FitReport::json));
  }

  /** Gives the label and the text of each row. */
  void addRows(BiConsumer<String, String> rows) {
    if (avoided.size() > 0) {
      String count = Text.count(avoided.size(), "channel");
      rows.accept(
          "avoided", count + " that the central used little or never: " + avoided.toRanges());
    }
    for (Wifi each : wifi) {
      rows.accept("likely Wi-Fi", "on channel " + each.channel() + ", " + when(each));
    }
    if (wifi.isEmpty()) {
      String why = hasFewSamples ? "the recording is too short" : "the source misses losses";
      rows.accept(
          "likely Wi-Fi",
          hasFewSamples || hidesLosses ? "unknown, as " + why : "none that the losses show");
    }
    String caveat = fitness.caveat().isEmpty() ? "" : ". " + fitness.caveat();
    rows.accept("fit for replay", SettingNames.of(fitness.rating()) + caveat);
  }

  /** One sentence on the likely Wi-Fi; empty text for a recording too short to show any. */
  String ofWifi() {
    if (wifi.isEmpty()) {
      return hasFewSamples || hidesLosses ? "" : "The losses show no Wi-Fi.";
    }
    Wifi last = wifi.get(wifi.size() - 1);
    if (wifi.size() == 1) {
      return "The losses point to Wi-Fi channel " + last.channel() + ", " + when(last) + ".";
    }
    String others =
        wifi.stream()
            .limit(wifi.size() - 1)
            .map(each -> "" + each.channel())
            .collect(joining(", "));
    return "The losses point to Wi-Fi channels " + others + " and " + last.channel() + ".";
  }

  /** What the recording is good for. */
  String ofReplay() {
    String use =
        fitness.rating() == ReplayFit.Rating.POOR
            ? "This recording cannot tell which policy is best."
            : "To see what each policy would gain here, give this recording to 'afh compare --trace'.";
    return (use + " " + fitness.caveat()).strip();
  }

  Optional<ChannelMap> fixedMap() {
    return fixedMap.map(FixedMap::map);
  }

  List<Wifi> wifi() {
    return wifi;
  }

  /** The last lines of the report. */
  List<String> conclusion() {
    if (fixedMap.isEmpty()) {
      String why =
          hidesLosses ? "the source misses losses." : "not enough channels have been measured.";
      return List.of("No fixed map is suggested, as " + why);
    }
    ChannelMap map = fixedMap.get().map();
    return List.of(
        Text.format(
            "The best fixed map has %s (%s), and would deliver %s%.1f%% of first tries.",
            Text.count(map.size(), "channel"),
            map.toRanges(),
            missesLosses ? "at most " : "",
            100 * fixedMap.get().firstTryPdr()),
        "As bytes for C: " + ChannelMapBytes.toC(map));
  }

  private String when(Wifi found) {
    long busyMicros =
        found.times().stream().mapToLong(span -> span.untilMicros() - span.fromMicros()).sum();
    double share = (double) busyMicros / lengthMicros;
    if (share > 0.95) {
      return "throughout";
    }
    String times =
        found.times().stream().limit(MAX_LISTED_TIMES).map(FitReport::text).collect(joining(", "));
    int more = found.times().size() - MAX_LISTED_TIMES;
    return "from "
        + times
        + (more > 0 ? Text.format(" and %,d more, %.0f%% of the time", more, 100 * share) : "");
  }

  private static String text(Span span) {
    return Text.format(
        "%d to %d s", span.fromMicros() / 1_000_000, (span.untilMicros() + 999_999) / 1_000_000);
  }

  private static Json json(Wifi found) {
    List<Json> times = new ArrayList<>();
    for (Span span : found.times()) {
      times.add(
          new Json()
              .put("from_s", span.fromMicros() / 1e6)
              .put("until_s", span.untilMicros() / 1e6));
    }
    return new Json().put("channel", found.channel()).put("times", times);
  }

  private static Json json(FixedMap best) {
    return new Json()
        .put("channels", Ints.asList(best.map().channels()))
        .put("hex", best.map().toString())
        .put("bytes", ChannelMapBytes.toC(best.map()))
        .put("first_try_pdr", best.firstTryPdr());
  }
}
